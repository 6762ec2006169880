format_version: 1
experiment: four_channels
cohorts:
- dataset:
    name: cinc2013
    _target_: fecgbench.datasets.cinc2013.Cinc2013
    citation: 'Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013'
  protocol:
    name: whole
    trim_s: 0
    exclude: {}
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
channels: 4
window_ms:
- 50
records: null
scorers: []
report:
- function: fecgbench.report.summary.write_summary
  reference: proposed
- function: fecgbench.report.peers.write_peers
data_digest: bc4ea13507f6206b247e0f3bdb1b5e03b53394c7d9451b598d13c34b75ea9c9e
files:
- boxplots.pdf
- boxplots.png
- config.yaml
- distributions.csv
- metrics.json
- overview.csv
- overview.md
- overview.tex
- paired.csv
- paired.md
- paired.tex
- peers.csv
- peers.md
- peers.tex
- peers_paired.csv
- peers_paired.md
- peers_paired.tex
- scores.csv
- table.csv
- table.md
- table.tex
