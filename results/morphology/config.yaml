format_version: 2
experiment: morphology
cohorts:
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.25
    snr_db: 20
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.25
    snr_db: 10
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.25
    snr_db: 5
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.16667
    snr_db: 20
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.16667
    snr_db: 10
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.16667
    snr_db: 5
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.125
    snr_db: 20
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.125
    snr_db: 10
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.125
    snr_db: 5
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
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
- label: proposed(nonlocal_neighbours=40)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  nonlocal_neighbours: 40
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
channels:
- - 1
- - 1
  - 2
window_ms:
- 50
records: null
scorers:
- fecgbench.analysis.morphology.score
report:
  function: fecgbench.report.morphology.write
swept:
- dataset.ratio
- dataset.snr_db
data_digest: b67f893f2b39c5c63eb82ee5f3ccaaed2d101dd7ba0469abf78acde1cd96207a
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- f1.pdf
- f1.png
- methods.tex
- metrics.json
- nmae.pdf
- nmae.png
- nmde.pdf
- nmde.png
- references.bib
- report.html
- scores.csv
- unmeasured.csv
- unmeasured.md
- unmeasured.tex
- unmeasured_tabular.tex
- waveform.csv
- waveform.md
- waveform.pdf
- waveform.png
- waveform.tex
- waveform_tabular.tex
- waves.csv
- waves.md
- waves.tex
- waves_tabular.tex
scores_sha256: 0261f8edbce78446c3452c0008e5448fa17ddb4a70a241bbc3e6e725712a6b54
file_digests:
  environment.json: 5b66473df4bbbcdb
  f1.png: a6a9e2334a3e0a6c
  metrics.json: c38253d765785e70
  nmae.png: 1d9fb08ce631e392
  nmde.png: 638ac5767909d467
  scores.csv: 0261f8edbce78446
  unmeasured.csv: f13052a1115b269b
  unmeasured.md: b5a928e364b3bc4e
  waveform.csv: 88d1d6e0b0d08b7c
  waveform.md: 0ed6a3973d011e12
  waveform.png: 1d8b651a894d2eaf
  waves.csv: c93f223caad34aa9
  waves.md: f2ba606d53e021d6
