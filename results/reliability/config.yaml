format_version: 2
experiment: reliability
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
- label: stream
  name: stream
  citation: fecgbench, docs/live.md
- label: unet
  name: unet
  function: fecgbench.methods.learned.unet.UNet
  citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
  train_on:
  - cinc2013
  - name: synthetic
    records: 60
    seconds: 20
    seed: 1
  train_channels: all
  steps: 3000
  learning_rate: 0.01
  seed: 0
  folds: 5
  fold_by: subject
  fold_seed: 0
  trained_on: null
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.reliability.write_reliability
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
files:
- beats.csv.gz
- calibration.csv
- config.yaml
- environment.json
- fits.csv
- kept.csv
- methods.tex
- metrics.json
- references.bib
- reliability.pdf
- reliability.png
- report.html
- scores.csv
- verdicts.csv
- verdicts.md
- verdicts.tex
- verdicts_tabular.tex
scores_sha256: 04a89141dd28bb10021034d20e91b8ec920a12f18f3ac2d32a807becafbcf340
file_digests:
  calibration.csv: 2293ae76778583ec
  environment.json: 5b66473df4bbbcdb
  fits.csv: dd97d1e40d139729
  kept.csv: 01c1e9282bda4546
  metrics.json: 7c460d075943e678
  reliability.png: e8853f9a88caf2fd
  scores.csv: 04a89141dd28bb10
  verdicts.csv: 45b9e273a68a88fe
  verdicts.md: 1bb419f233973566
