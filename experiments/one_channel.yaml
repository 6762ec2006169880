# The paper's Table 3: each of set A's four leads alone. The leaderboard has the other methods.
dataset: cinc2013
protocol: paper
method: [proposed, su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn]
channels: 1
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes: [table, comparison, overview, paired, boxplots]
  prints: comparison
