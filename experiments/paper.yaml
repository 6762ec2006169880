# The paper's Tables 1 to 4, each beside the published figures.
parts:
  two_channels: {}
  three_channels: {}
  one_channel: {}
  windows: {}
report: {function: fecgbench.report.paper.write}
out: outputs/${now:%Y-%m-%d_%H-%M-%S}_paper
