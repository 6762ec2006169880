format_version: 2
experiment: sweep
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
    ratio: 0.25
    snr_db: 0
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
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.125
    snr_db: 0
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
    ratio: 0.0625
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
    ratio: 0.0625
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
    ratio: 0.0625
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
    ratio: 0.0625
    snr_db: 0
    fetus: healthy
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
- label: svd_top1
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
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
  rank: 1
- label: ts_pca
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
- label: saver
  name: saver
  citation: Li, Frasch and Wu 2017, Front. Physiol. 8:277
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
  second_pass: false
  neighbours: 20
  lags: 12
  landmarks: 32
  bandwidth: 1.0
channels:
- 1
- 2
window_ms:
- 50
records: null
scorers:
- fecgbench.analysis.morphology.score_fidelity
report:
  function: fecgbench.report.sweep.write
swept:
- dataset.ratio
- dataset.snr_db
data_digest: 0b8edf35cf610494c1ec87e51c69e6fc1c459f3dc13f03be24f1a4c4734a3c2e
files:
- config.yaml
- curves.pdf
- curves.png
- heat_maps_f1.pdf
- heat_maps_f1.png
- heat_maps_ser.pdf
- heat_maps_ser.png
- metrics.json
- report.html
- scores.csv
- sweep.csv
- sweep.md
- sweep.tex
scores_sha256: 7023d5ea061e438fa32fc85507caa29d0ac125fbfc8d5f091f1efa635258ab75
