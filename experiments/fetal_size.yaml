# A steady fetus in real noise, from its recorded size down to none. The women and leads are those of rhythms.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 22
channels: [1, 4]
method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu,
  varanini, power_mf, deflation, eoptshrink, unet]
grid:
  dataset.size: [0, 0.25, 0.5, 1]
report: {function: fecgbench.report.fetal_size.write}
