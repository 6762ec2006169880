# The paper's Table 3, with the other methods added: each of set A's four leads alone.
dataset: cinc2013
protocol: paper
method: [matched, proposed, su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn,
  varanini, power_mf, eoptshrink, unet, stream]
channels: 1
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
