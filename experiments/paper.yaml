# The paper's Tables 1 to 4, each beside the published figures, and a test of each claim that it bases on them.
# Each table has its boxplots. Figures 1, 2 and 4 are drawn too, since they need only set A.
parts:
  two_channels: {}
  three_channels: {}
  one_channel: {}
  windows: {}
manuscript: {labels: {proposed: Proposed}}  # As the paper calls it. Other runs say "Su et al."
report:
  - {function: fecgbench.report.paper.write}
  - {function: fecgbench.report.figures.write_paper_figures}
