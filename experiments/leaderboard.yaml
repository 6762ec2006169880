# Every method by every question. After these five experiments, all of it comes from the cache.
parts:
  one_channel: {}
  two_channels: {}
  four_channels: {protocol: paper}
  fetal_size: {}
  rhythms: {}
report: {function: fecgbench.report.leaderboard.write}
