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
data_digest: 7b443608e128711cf2041f453c09c35f924534220093dfee2258ef754b0e71f1
files:
- config.yaml
- f1.pdf
- f1.png
- metrics.json
- nmae.pdf
- nmae.png
- nmde.pdf
- nmde.png
- report.html
- scores.csv
- unmeasured.csv
- unmeasured.md
- unmeasured.tex
- waveform.csv
- waveform.md
- waveform.pdf
- waveform.png
- waveform.tex
- waves.csv
- waves.md
- waves.tex
scores_sha256: 3ee305959a5ce9fe285ef7f089ce853d8b20941a01c77c67c0c1ee4b1a74e98a
