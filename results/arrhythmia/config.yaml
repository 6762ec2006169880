format_version: 2
experiment: arrhythmia
cohorts:
- dataset:
    name: nifeadb
    _target_: fecgbench.datasets.nifeadb.Nifeadb
    citation: Behar et al. 2019, Non-Invasive Fetal ECG Arrhythmia Database, PhysioNet
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.arrhythmia.write
  methods:
  - name: proposed
    nonlocal_neighbours: 40
  - matched
  paper:
    ARR_03:
    - 3
    - 4
    ARR_04:
    - 1
    - 3
    ARR_11:
    - 2
    - 4
  seconds: 120
data_digest: null
files:
- ARR_07_rhythm.pdf
- ARR_07_rhythm.png
- ARR_07_strips.pdf
- ARR_07_strips.png
- ARR_09_rhythm.pdf
- ARR_09_rhythm.png
- ARR_09_strips.pdf
- ARR_09_strips.png
- agreement.csv
- agreement.md
- agreement.tex
- agreement_tabular.tex
- config.yaml
- environment.json
- metrics.json
- pairs.csv
- report.html
file_digests:
  ARR_07_rhythm.png: 019b99a6285525de
  ARR_07_strips.png: 17cf7af486ac9de6
  ARR_09_rhythm.png: ed7d1fa662d56c1c
  ARR_09_strips.png: 6068630b105450c5
  agreement.csv: 534d70a787af6949
  agreement.md: d22b4265582d90ae
  environment.json: 5b66473df4bbbcdb
  metrics.json: 274837d9e6a54cb6
  pairs.csv: 205ebfd18ed72b73
