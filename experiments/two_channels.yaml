# The paper's Table 1, with the other methods added: every pair of set A's four leads.
dataset: cinc2013
protocol: paper
method: [matched, proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade,
  ts_c, su_wu, varanini, power_mf, deflation, eoptshrink, unet, stream]
channels: 2
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
