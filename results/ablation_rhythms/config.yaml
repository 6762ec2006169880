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
data_digest: 5d8cb14bb01e3ba443caed4087f941d61d0930d24156cbafde6da38302336bd3
digest_version: 3
shown_names:
  irregular_rhythm=false: Sinus rhythm only (irregular_rhythm=false)
  other_shapes=false: One fetal shape (other_shapes=false)
  refit_mother=false: Mother fitted once (refit_mother=false)
files:
- ablation.csv
- ablation.md
- ablation.pdf
- ablation.png
- ablation.tex
- ablation_tabular.tex
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: 14fe2f2c0f19a02247a7af62b239ed77c36815ddce1eebfae0119d226cad3cb0
file_digests:
  ablation.csv: 61cc0ded844cb127
  ablation.md: 8bb2fe77f184dff9
  ablation.png: 4b05fdf4c142dd71
  environment.json: 5b66473df4bbbcdb
  metrics.json: e2c6e9f5972222e4
  scores.csv: 14fe2f2c0f19a022
