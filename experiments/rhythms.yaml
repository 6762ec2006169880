# Ten simulated fetal rhythms in real noise: half a minute of each of set A's 22 women, on the paper's best leads.
# The two variants are the settings that keep most early beats and pauses for little F1; see trade_off.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 22
channels: [1, 4]
method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu,
  varanini, power_mf, deflation, eoptshrink, unet,
  {name: proposed, label: proposed(rhythm_penalty=10), rhythm_penalty: 10},
  {name: power_mf, label: power_mf(shortest_interval_ms=250), shortest_interval_ms: 250}]
grid:
  dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped, run, deceleration, two_to_one, complete_block]
report: {function: fecgbench.report.rhythms.write}
