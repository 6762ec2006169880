# Every method by every question; see docs/leaderboard.md. With method=FILE.py:NAME, only that method is run,
# and it is ranked among the rows in results/leaderboard.
parts:
  waveform: {}  # First, because its extractions keep their waves and so serve the next two as well.
  rhythms: {grid: {dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped, run, deceleration]}}
  heart_block: {}
  fetal_size: {grid: {dataset.size: [0, 1]}}
  one_channel:  # SAVER, JADE and deflation need two leads.
    method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink,
      varanini, power_mf, unet]
  two_channels: {method: [all, unet]}
  four_channels: {method: [all, unet, varanini_program, behar_program], protocol: paper}
report:
  function: fecgbench.report.leaderboard.write
  version: 3  # Of the protocol. Raise it when the records, the settings or the meaning of a column change.
