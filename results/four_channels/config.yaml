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
- function: fecgbench.report.peers.write_published
data_digest: bc4ea13507f6206b247e0f3bdb1b5e03b53394c7d9451b598d13c34b75ea9c9e
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- events.csv
- events.md
- events.tex
- events_tabular.tex
- methods.tex
- metrics.json
- overview.csv
- overview.md
- overview.tex
- overview_tabular.tex
- peers.csv
- peers.md
- peers.tex
- peers_tabular.tex
- references.bib
- report.html
- scores.csv
scores_sha256: 541966caca06937d8f2134694b49b0e10b012e73656e84b89cbc05f9a8347c78
file_digests:
  environment.json: 5b66473df4bbbcdb
  events.csv: ebc7b0fec3eb69ee
  events.md: 06b6a832259717e4
  metrics.json: bd0cff40d637079d
  overview.csv: 9431ddf1c7ec4084
  overview.md: e655afd185e40693
  peers.csv: ada3e4b269c9f452
  peers.md: b695274b7859766b
  scores.csv: 541966caca06937d
