# The paper's Table 1: every pair of set A's four leads. The leaderboard has the other methods.
dataset: cinc2013
protocol: paper
method: [proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade]
channels: 2
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes: [table, comparison, overview, paired, boxplots]
  prints: comparison
