# What the ingredients of `matched` for faint beats buy: each variant lacks one. ablation_rhythms has the rest.
dataset: cinc2013
protocol: paper
grid:
  channels: [1, 2]
method:
  - matched
  - {name: matched, label: rigid_mother, mother_varies: false}
  - {name: matched, label: no_whitening, colour_noise: false}
  - {name: matched, label: steady_noise, track_noise: false}
  - {name: matched, label: no_rounds, rounds: 0}
report: {function: fecgbench.report.summary.write_summary, reference: matched, in_sample: true}
