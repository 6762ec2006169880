# Each method's fetal ECG against the true one. The women and leads are those of rhythms.
# One fixed shape rewards averaging, so a fetus whose shape changes from beat to beat is scored too.
# The three variants average over beats, which suits sinus rhythm only. unet gives no waveform.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 22
channels: [1, 4]
method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu,
  varanini, power_mf, deflation, eoptshrink,
  {name: proposed, label: proposed(nonlocal_neighbours=40), nonlocal_neighbours: 40},
  {name: varanini, label: varanini(median_beat=true), median_beat: true},
  {name: power_mf, label: power_mf(median_beat=true), median_beat: true}]
grid:
  dataset.shape_change: [0, 1]
scorers: [fecgbench.analysis.morphology.score_fidelity]
report: {function: fecgbench.report.waveform.write}
