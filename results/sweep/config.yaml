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
data_digest: 5f1f9250565d5712c570253721802c29e1b51ab55ae6f0a371eabb75eeeeba78
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- curves.pdf
- curves.png
- curves_by_ratio.pdf
- curves_by_ratio.png
- curves_correlation.pdf
- curves_correlation.png
- curves_ser.pdf
- curves_ser.png
- environment.json
- heat_maps_correlation.pdf
- heat_maps_correlation.png
- heat_maps_f1.pdf
- heat_maps_f1.png
- heat_maps_ser.pdf
- heat_maps_ser.png
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
- sweep.csv
- sweep.md
- sweep.tex
- sweep_correlation.csv
- sweep_correlation.md
- sweep_correlation.tex
- sweep_correlation_tabular.tex
- sweep_ser.csv
- sweep_ser.md
- sweep_ser.tex
- sweep_ser_tabular.tex
- sweep_tabular.tex
scores_sha256: c3321a2eff994c0ac46242f9dbf4e5c0ac876ac37ab823b1e3c2ba4045d553ef
file_digests:
  curves.png: 02120243e7e06d2c
  curves_by_ratio.png: 510d2d91aedfbf65
  curves_correlation.png: 36b70238530e9717
  curves_ser.png: 2309827edab41d48
  environment.json: 5b66473df4bbbcdb
  heat_maps_correlation.png: ab1d4ebdbf713562
  heat_maps_f1.png: 1c3e299d38ed9065
  heat_maps_ser.png: 1a8a2fb665827867
  metrics.json: fb7e1258646e2f5e
  scores.csv: c3321a2eff994c0a
  sweep.csv: 4c75f19a0845bd07
  sweep.md: 2623437fccf62364
  sweep_correlation.csv: 053d128b381856d3
  sweep_correlation.md: 6be2149160cbc386
  sweep_ser.csv: 47f1beca684276ee
  sweep_ser.md: e38d06204f938bb9
