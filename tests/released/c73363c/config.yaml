format_version: 1
experiment: null
cohorts:
- dataset:
    name: synthetic
    _target_: fecgbench.datasets.synthetic.Synthetic
    records: 6
    seconds: 20
    fs: 1000.0
    seed: 0
    ratio: null
    snr_db: 20
    fetal_bpm: null
    maternal_bpm: null
  protocol:
    name: whole
    trim_s: 0
    exclude: {}
- dataset:
    name: synthetic
    _target_: fecgbench.datasets.synthetic.Synthetic
    records: 6
    seconds: 20
    fs: 1000.0
    seed: 0
    ratio: null
    snr_db: 5
    fetal_bpm: null
    maternal_bpm: null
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
- label: jade
  name: jade
  citation: Cardoso and Souloumiac 1993, IEE Proc. F 140:362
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
  block_s: 60.0
  component: 1
- label: '-007'
  name: matched
  citation: fecgbench, docs/matched.md
  rounds: 0
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
channels:
- 1
- 4
window_ms:
- 25
- 50
records: 2
scorers:
- fecgbench.analysis.morphology.score_fidelity
report: null
data_digest: 8ba2846adaf57263f7fb65cc3c272f425747fd0d9e73bab4a90f34f12b922eff
files:
- config.yaml
- metrics.json
- scores.csv
