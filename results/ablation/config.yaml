format_version: 2
experiment: ablation
cohorts:
- dataset:
    name: cinc2013
    _target_: fecgbench.datasets.cinc2013.Cinc2013
    citation: 'Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013'
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
methods:
- label: matched
  name: matched
  citation: fecgbench, docs/matched.md
  rounds: 6
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: mother_varies=false
  name: matched
  citation: fecgbench, docs/matched.md
  mother_varies: false
  rounds: 6
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: colour_noise=false
  name: matched
  citation: fecgbench, docs/matched.md
  colour_noise: false
  rounds: 6
  mother_varies: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: track_noise=false
  name: matched
  citation: fecgbench, docs/matched.md
  track_noise: false
  rounds: 6
  mother_varies: true
  colour_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: rounds=0
  name: matched
  citation: fecgbench, docs/matched.md
  rounds: 0
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
channels: 1
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.ablation.write
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
shown_names:
  mother_varies=false: One fixed maternal cycle (mother_varies=false)
  colour_noise=false: No whitening (colour_noise=false)
  track_noise=false: Constant noise level (track_noise=false)
  rounds=0: No relearning of the shape (rounds=0)
files:
- ablation.csv
- ablation.md
- ablation.pdf
- ablation.png
- ablation.tex
- ablation_tabular.tex
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: 36bafe817581a94f1fd65b6e2c47708e734340f831c8865d4e6dc2a431d4cef8
file_digests:
  ablation.csv: 80558d4fc39ce21d
  ablation.md: e8c9e9d6842c9ad2
  ablation.png: b5bb06192ae0fab4
  environment.json: 5b66473df4bbbcdb
  metrics.json: f7ea6650a8745124
  scores.csv: 36bafe817581a94f
