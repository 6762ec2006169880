# Every method on seven women whom none was tuned on. unet is trained on all of set A.
dataset: silesia_b2
protocol: whole
parts:
  one_channel:  # SAVER, JADE and deflation need two leads.
    method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink,
      varanini, power_mf, unet]
  two_channels: {method: [all, unet]}
  four_channels: {method: [all, unet]}
report: {function: fecgbench.report.leaderboard.write_held_out, version: 3}
