format_version: 2
experiment: windows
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
channels: 2
window_ms:
- 10
- 25
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  writes:
  - table
  - comparison
  prints: comparison
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
files:
- beats.csv.gz
- comparison.csv
- comparison.md
- comparison.tex
- comparison_tabular.tex
- config.yaml
- distributions.csv
- environment.json
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
- table.csv
- table.md
- table.tex
- table_tabular.tex
scores_sha256: dc89c2c6ab20bce48d04ca3dc5f8e64893ae140d4f8a2167e2facc07cdb3d591
file_digests:
  comparison.csv: ea3ca560697e5ac7
  comparison.md: eab30180f0fa90c8
  distributions.csv: d7a0688dae05b813
  environment.json: 5b66473df4bbbcdb
  metrics.json: 0ae8dc4acea0090f
  scores.csv: dc89c2c6ab20bce4
  table.csv: f39a726b39389a52
  table.md: af6c5415a0663619
