# The switches of `matched` that serve sick hearts, which set A lacks: on MIT-BIH rhythms at double speed.
dataset: {name: semireal, fetus: arrhythmic, ratio: 0.16667, snr_db: 10}
channels: 2
method:
  - matched
  - {name: matched, label: irregular_rhythm=false, irregular_rhythm: false}
  - {name: matched, label: other_shapes=false, other_shapes: false}
  - {name: matched, label: refit_mother=false, refit_mother: false}
  - proposed
report: {function: fecgbench.report.ablation.write}
manuscript:
  labels:
    irregular_rhythm=false: Sinus rhythm only (irregular_rhythm=false)
    other_shapes=false: One fetal shape (other_shapes=false)
    refit_mother=false: Mother fitted once (refit_mother=false)
