# The paper's method, its three closest baselines and `matched`, from an easy fetus to one that is lost.
dataset: semireal
method: [matched, proposed, svd_top1, ts_pca, saver]
channels: [1, 2]
grid:
  dataset.ratio: [0.25, 0.125, 0.0625]
  dataset.snr_db: [20, 10, 5, 0]
scorers: [fecgbench.analysis.morphology.score_fidelity]
report: {function: fecgbench.report.sweep.write}
