# Simulated heart block, in which the fetal heart is slower than the mother's. The women and leads are those of
# rhythms. The paper's pipeline takes the faster heart for the fetus, so its methods also run without that rule.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 22
channels: [1, 4]
method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu,
  varanini, power_mf, deflation, eoptshrink, unet,
  {name: proposed, label: proposed(faster_is_fetal=false), faster_is_fetal: false},
  {name: svd_top1, label: svd_top1(faster_is_fetal=false), faster_is_fetal: false},
  {name: ts_pca, label: ts_pca(faster_is_fetal=false), faster_is_fetal: false},
  {name: ts_c, label: ts_c(faster_is_fetal=false), faster_is_fetal: false},
  {name: lms, label: lms(faster_is_fetal=false), faster_is_fetal: false},
  {name: rls, label: rls(faster_is_fetal=false), faster_is_fetal: false},
  {name: esn, label: esn(faster_is_fetal=false), faster_is_fetal: false},
  {name: ekf, label: ekf(faster_is_fetal=false), faster_is_fetal: false},
  {name: jade, label: jade(faster_is_fetal=false), faster_is_fetal: false},
  {name: saver, label: saver(faster_is_fetal=false), faster_is_fetal: false},
  {name: su_wu, label: su_wu(faster_is_fetal=false), faster_is_fetal: false},
  {name: eoptshrink, label: eoptshrink(faster_is_fetal=false), faster_is_fetal: false}]
grid:
  dataset.rhythm: [two_to_one, complete_block]
report: {function: fecgbench.report.rhythms.write}
