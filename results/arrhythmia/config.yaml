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
  ARR_07_rhythm.png: f1963558431cb62a
  ARR_07_strips.png: 50b1ff4f60f0c591
  ARR_09_rhythm.png: f3c1e530fd557164
  ARR_09_strips.png: 71a74495c361fa5d
  agreement.csv: 534d70a787af6949
  agreement.md: d115fcfd1aff324e
  environment.json: 5b66473df4bbbcdb
  metrics.json: 274837d9e6a54cb6
  pairs.csv: 205ebfd18ed72b73
