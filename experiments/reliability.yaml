# Does confidence fall where beats are wrong, and is a failed case reported as no fetus?
# Only these methods give a confidence and a verdict of their own. The extractions are the leaderboard's.
dataset: cinc2013
protocol: paper
method: [matched, stream, unet]
channels: 2
report: {function: fecgbench.report.reliability.write_reliability}
