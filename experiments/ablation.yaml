# What each ingredient of `matched` buys on set A: each variant lacks one.
dataset: cinc2013
protocol: paper
channels: 2
method:
  - matched
  - {name: matched, label: rigid_mother, mother_varies: false}
  - {name: matched, label: no_whitening, colour_noise: false}
  - {name: matched, label: steady_noise, track_noise: false}
  - {name: matched, label: one_hypothesis, hypotheses: 1}
  - {name: matched, label: no_rounds, rounds: 0}
  - {name: matched, label: no_refit, refit_mother: false}
  - {name: matched, label: sinus_only, irregular_rhythm: false}
  - {name: matched, label: one_shape, other_shapes: false}
report: {function: fecgbench.report.summary.write_summary, reference: matched, in_sample: true}
