format_version: 2
experiment: trade_off
cohorts:
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: steady
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: early
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: reset
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: ventricular
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: bigeminy
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: dropped
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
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
- label: proposed(rhythm_penalty=20)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  rhythm_penalty: 20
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
- label: proposed(rhythm_penalty=10)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  rhythm_penalty: 10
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
- label: proposed(rhythm_penalty=3)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  rhythm_penalty: 3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
- label: power_mf
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
  shortest_interval_ms: 340.0
- label: power_mf(shortest_interval_ms=290)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  shortest_interval_ms: 290
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
- label: power_mf(shortest_interval_ms=250)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  shortest_interval_ms: 250
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
- label: power_mf(shortest_interval_ms=210)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  shortest_interval_ms: 210
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
channels:
- 1
- 4
window_ms:
- 50
records: 22
scorers: []
report:
  function: fecgbench.report.trade_off.write
swept:
- dataset.rhythm
data_digest: 9ac46370692b3cacb02e499a78d9c75ab2091328ccd41e658b7270326fa3756f
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
- trade_off.csv
- trade_off.md
- trade_off.pdf
- trade_off.png
- trade_off.tex
- trade_off_tabular.tex
scores_sha256: a564f0eaf9a816872a1d411cb290683945ce6652af95ede29cc2752e2cb93e3d
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: 53fb046a379f43f1
  scores.csv: a564f0eaf9a81687
  trade_off.csv: 3687c9bc114aac1e
  trade_off.md: 434ea49e9a5950ce
  trade_off.png: c34e9d0a5d79067b
