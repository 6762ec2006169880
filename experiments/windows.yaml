# The paper's Table 4: every pair of leads under stricter matching windows.
dataset: cinc2013
protocol: paper
method: proposed
channels: 2
window_ms: [10, 25, 50]
report: {function: fecgbench.report.summary.write_summary, writes: [table, comparison], prints: comparison}
