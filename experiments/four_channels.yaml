# All four leads of set A on whole records, as Varanini's method and Power-MF were scored.
dataset: cinc2013
protocol: whole
method: [matched, proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade,
  ts_c, su_wu, varanini, power_mf, deflation, eoptshrink, unet, stream]
channels: 4
report:
  - {function: fecgbench.report.summary.write_summary, reference: proposed}
  - {function: fecgbench.report.peers.write_peers}
