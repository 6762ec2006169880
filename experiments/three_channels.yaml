# The paper's Table 2: every three of set A's four leads. The leaderboard has the other methods.
dataset: cinc2013
protocol: paper
method: [proposed, svd_top1, ts_pca, saver, jade]
channels: 3
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes: [table, comparison, overview, paired, boxplots]
  prints: comparison
