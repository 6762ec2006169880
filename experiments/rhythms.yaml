# Ten fetal rhythms in real noise: half a minute of each of set A's 24 women, on the paper's best pair of leads.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 24
channels: [1, 4]
method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu,
  varanini, power_mf, deflation, eoptshrink, unet]
grid:
  dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped, run, two_to_one, complete_block, deceleration]
report: {function: fecgbench.report.rhythms.write}
