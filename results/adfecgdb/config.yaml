format_version: 2
experiment: adfecgdb
cohorts:
- dataset:
    name: adfecgdb
    _target_: fecgbench.datasets.adfecgdb.Adfecgdb
    citation: Jezewski et al. 2012, Abdominal and Direct Fetal ECG Database, PhysioNet
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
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
- label: proposed
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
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
  nonlocal_neighbours: 0
channels:
- 2
- 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes:
  - overview
  prints: overview
swept:
- channels
data_digest: aabf3ad6cf69dfe446cf5bdeda6437fa1dfb8bf3c9ab20efad7529b964bbd570
files:
- config.yaml
- curves.pdf
- curves.png
- metrics.json
- n_channels=2/overview.csv
- n_channels=2/overview.md
- n_channels=2/overview.tex
- n_channels=4/overview.csv
- n_channels=4/overview.md
- n_channels=4/overview.tex
- report.html
- scores.csv
- sweep.csv
- sweep.md
- sweep.tex
scores_sha256: 3192423e54b0c6247551dc82a3701f311aa1272ef9df387cea4c9f6c5814785b
