# Intervals and waveforms of a known fetus in real noise, with and without its P and T waves.
dataset: transplant
method: matched
channels: [[1, 4], [1, 2, 3, 4]]
grid:
  dataset.p_wave: [0.08, 0]
  dataset.t_wave: [0.12, 0]
scorers: [fecgbench.analysis.morphology.score_intervals]
report: {function: fecgbench.report.waves.write}
