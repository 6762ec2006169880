# PR, QRS, QT and the average beat against adfecgdb's scalp lead, a minute at a time.
# The slowest methods are left out, and so is unet, which has to be trained.
report:
  function: fecgbench.report.scalp.write
  methods: [matched, proposed, su_wu, varanini, power_mf, eoptshrink, ts_c, ts_pca, svd_top1, ekf, lms, jade]
