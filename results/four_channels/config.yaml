format_version: 2
experiment: four_channels
cohorts:
- dataset:
    name: cinc2013
    _target_: fecgbench.datasets.cinc2013.Cinc2013
    citation: 'Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013'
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
- label: varanini
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
- label: power_mf
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
  shortest_interval_ms: 340.0
channels: 4
window_ms:
- 50
records: null
scorers: []
report:
- function: fecgbench.report.summary.write_summary
  reference: proposed
  writes:
  - overview
  - events
  prints: overview
- function: fecgbench.report.peers.write_peers
data_digest: bc4ea13507f6206b247e0f3bdb1b5e03b53394c7d9451b598d13c34b75ea9c9e
files:
- config.yaml
- events.csv
- events.md
- events.tex
- metrics.json
- overview.csv
- overview.md
- overview.tex
- peers.csv
- peers.md
- peers.tex
- peers_by_record.csv
- peers_by_record.md
- peers_by_record.tex
- peers_paired.csv
- peers_paired.md
- peers_paired.tex
- report.html
- scores.csv
scores_sha256: 66f6607d51d3d69df2b57a83d267b9b04dc6fc3bf2f2b4bb4a6ea37399337a3b
