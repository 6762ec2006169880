# What `make run` shows: the paper's method, three of its baselines and `matched`, on simulated recordings.
# The baselines share the paper's compiled code, so they add little to a first run.
dataset: synthetic
method: [proposed, svd_top1, ts_pca, ts_c, matched]
channels: [1, 4]
report: {function: fecgbench.report.summary.write_summary, writes: [overview, table, boxplots], prints: overview}
out: outputs/${now:%Y-%m-%d_%H-%M-%S}_demo
