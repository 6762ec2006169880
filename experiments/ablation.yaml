# What each switch of `matched` buys on one lead, where beats are faintest. ablation_rhythms has the other switches.
dataset: cinc2013
protocol: paper
channels: 1
method:
  - matched
  - {name: matched, label: mother_varies=false, mother_varies: false}
  - {name: matched, label: colour_noise=false, colour_noise: false}
  - {name: matched, label: track_noise=false, track_noise: false}
  - {name: matched, label: rounds=0, rounds: 0}
report: {function: fecgbench.report.ablation.write}
manuscript:
  labels:
    mother_varies=false: One fixed maternal cycle (mother_varies=false)
    colour_noise=false: No whitening (colour_noise=false)
    track_noise=false: Constant noise level (track_noise=false)
    rounds=0: No relearning of the shape (rounds=0)
