# Does confidence fall where beats are wrong, and is a failed case reported as no fetus?
dataset: cinc2013
protocol: paper
method: [matched, proposed, ts_pca]
channels: 2
report: {function: fecgbench.report.reliability.write_reliability}
