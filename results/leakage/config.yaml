format_version: 2
experiment: leakage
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
- label: unet by subject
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
- label: unet by record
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
  fold_by: record
  steps: 3000
  learning_rate: 0.01
  seed: 0
  folds: 5
  fold_seed: 0
  trained_on: null
- label: unet on simulation
  name: unet
  function: fecgbench.methods.learned.unet.UNet
  citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
  train_on:
    name: synthetic
    records: 200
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
- label: ts_c
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  detrend_ms: 101
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
channels:
- - 1
- - 2
- - 3
- - 4
- - 1
  - 2
  - 3
  - 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.leakage.write_leakage
  reference: unet by subject
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
shown_names:
  unet by subject: U-Net (folds by subject)
  unet by record: U-Net (folds by record)
  unet on simulation: U-Net (trained on simulation)
files:
- beats.csv.gz
- config.yaml
- environment.json
- fits.csv
- leakage.csv
- leakage.md
- leakage.tex
- leakage_tabular.tex
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: 915ecb55ee4b4f707c7090e2befeda470750c02451967caf03f033895782c213
file_digests:
  environment.json: 5b66473df4bbbcdb
  fits.csv: 15da166a3b666c4e
  leakage.csv: 746b55c90bb9c7d9
  leakage.md: 6d538927daf3d1d5
  metrics.json: 95495445d23de879
  scores.csv: 915ecb55ee4b4f70
