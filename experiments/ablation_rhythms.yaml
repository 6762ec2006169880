# The ingredients of `matched` that serve sick hearts, which set A lacks: on MIT-BIH rhythms at double speed.
dataset: {name: semireal, fetus: arrhythmic, ratio: 0.16667, snr_db: 10}
channels: 2
method:
  - matched
  - {name: matched, label: sinus_only, irregular_rhythm: false}
  - {name: matched, label: one_shape, other_shapes: false}
  - {name: matched, label: no_refit, refit_mother: false}
  - proposed
report:
  function: fecgbench.report.summary.write_summary
  reference: matched
  in_sample: [matched, sinus_only, one_shape, no_refit]
