format_version: 2
experiment: ablation_rhythms
cohorts:
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.16667
    snr_db: 10
    fetus: arrhythmic
    noise: white
    seed: 0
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
- label: irregular_rhythm=false
  name: matched
  citation: fecgbench, docs/matched.md
  irregular_rhythm: false
  rounds: 6
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  other_shapes: true
  twins: true
- label: other_shapes=false
  name: matched
  citation: fecgbench, docs/matched.md
  other_shapes: false
  rounds: 6
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  twins: true
- label: refit_mother=false
  name: matched
  citation: fecgbench, docs/matched.md
  refit_mother: false
  rounds: 6
  mother_varies: true
  colour_noise: true
  track_noise: true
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
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.ablation.write
data_digest: c5c259dfaedacfd5507f85db1bc7be9a6363adcf7d3b417c24897da94296a3bf
files:
- ablation.csv
- ablation.md
- ablation.pdf
- ablation.png
- ablation.tex
- config.yaml
- metrics.json
- report.html
- scores.csv
scores_sha256: 1c23ce7c252e173b4426d8866baf2480935731cac9de3ee366021801231b8cc0
