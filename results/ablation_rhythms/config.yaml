format_version: 1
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
- label: sinus_only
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
- label: one_shape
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
- label: no_refit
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
  function: fecgbench.report.summary.write_summary
  reference: matched
  in_sample:
  - matched
  - sinus_only
  - one_shape
  - no_refit
data_digest: 87f98a9b03cc08d89d809de286caaf5aa4be67b102a9ee08b749a8d891d8af0c
files:
- boxplots.pdf
- boxplots.png
- config.yaml
- distributions.csv
- events.csv
- events.md
- events.tex
- metrics.json
- overview.csv
- overview.md
- overview.tex
- paired.csv
- paired.md
- paired.tex
- report.html
- scores.csv
- table.csv
- table.md
- table.tex
