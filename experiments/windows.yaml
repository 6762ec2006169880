# The paper's Table 4, with `matched` added: every pair of leads under stricter matching windows.
dataset: cinc2013
protocol: paper
method: [matched, proposed]
channels: 2
window_ms: [10, 25, 50]
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
