# The paper's Tables 1 to 4, each beside the published figures, and a test of each claim that it bases on them.
parts:
  two_channels: {}
  three_channels: {}
  one_channel: {}
  windows: {}
report: {function: fecgbench.report.paper.write}
