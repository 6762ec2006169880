# The paper's boxplots of F1, NMAE and NMDE on healthy simulated fetuses, with `matched` added.
# The variant has the paper's optional last step, for sinus rhythm.
dataset: semireal
method: [proposed, {name: proposed, label: proposed(nonlocal_neighbours=40), nonlocal_neighbours: 40}, matched]
channels: [[1], [1, 2]]
grid:
  dataset.ratio: [0.25, 0.16667, 0.125]
  dataset.snr_db: [20, 10, 5]
scorers: [fecgbench.analysis.morphology.score]
report: {function: fecgbench.report.morphology.write}
