# The intervals that `fecgbench extract` measures, on a known fetus in real noise, with and without P and T waves.
dataset: transplant
records: 22
method: matched
channels: [[1, 4], [1, 2, 3, 4]]
grid:
  dataset.p_wave: [0.08, 0]
  dataset.t_wave: [0.12, 0]
scorers: [fecgbench.analysis.morphology.score_intervals]
report: {function: fecgbench.report.waves.write}
