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
files:
- calibration.csv
- config.yaml
- fits.csv
- kept.csv
- metrics.json
- reliability.pdf
- reliability.png
- report.html
- scores.csv
- verdicts.csv
- verdicts.md
- verdicts.tex
scores_sha256: 9f639aa8a241ce3080dec0c24c0d29a23fc5990203f299102502a8d8cfa1c717
