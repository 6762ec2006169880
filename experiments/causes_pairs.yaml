# As causes, for what differs only with two channels. The unchanged methods come from the cache of two_channels.
dataset: cinc2013
protocol: paper
channels: [3, 4]  # Where the paper's SVD top-1 and JADE score lowest.
method:
  - proposed
  - svd_top1
  - {name: svd_top1, label: svd_top1_no_additions, faster_is_fetal: false, align_beats: false}
  - jade
  - {name: jade, label: jade_second, component: 2}
  - {name: jade, label: jade_stiff, rhythm_penalty: 2500}
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
