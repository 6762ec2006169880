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
files:
- comparison.csv
- comparison.md
- comparison.tex
- config.yaml
- distributions.csv
- metrics.json
- report.html
- scores.csv
- table.csv
- table.md
- table.tex
scores_sha256: 6e4c8236bcecb0739fec1cbfb0c5dc7f1527d301cb3173062f88f8ba08db3607
