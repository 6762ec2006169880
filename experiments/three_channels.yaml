# The paper's Table 2, with `matched` added: every three of set A's four leads.
dataset: cinc2013
protocol: paper
method: [matched, proposed, svd_top1, ts_pca, saver, jade]
channels: 3
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
