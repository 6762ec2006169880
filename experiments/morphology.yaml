# The paper's boxplots of F1, NMAE and NMDE on healthy simulated fetuses, with `matched` added.
dataset: semireal
method: [proposed, matched]
channels: [[1], [1, 2]]
grid:
  dataset.ratio: [0.25, 0.16667, 0.125]
  dataset.snr_db: [20, 10, 5]
scorers: [fecgbench.analysis.morphology.score]
report: {function: fecgbench.report.morphology.write}
