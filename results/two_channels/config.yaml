format_version: 2
experiment: two_channels
cohorts:
- dataset:
    name: cinc2013
    _target_: fecgbench.datasets.cinc2013.Cinc2013
    citation: 'Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013'
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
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
- label: ekf
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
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
- label: rls
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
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
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  forgetting: 0.999
  initial_variance: 2.0
- label: lms
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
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
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
- label: esn
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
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
  filter_hz: 250
  reference_lag_ms: 0
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  forgetting: 0.999
  initial_variance: 100.0
  seed: 0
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
  curve_penalty: 1.0
  rhythm_penalty: 1000.0
  voters: 5
  align_beats: true
  faster_is_fetal: true
  block_s: 60.0
  component: 1
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes:
  - table
  - comparison
  - overview
  - paired
  - boxplots
  prints: comparison
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
files:
- beats.csv.gz
- boxplots.pdf
- boxplots.png
- boxplots_by_channels.pdf
- boxplots_by_channels.png
- comparison.csv
- comparison.md
- comparison.tex
- comparison_tabular.tex
- config.yaml
- distributions.csv
- environment.json
- methods.tex
- metrics.json
- overview.csv
- overview.md
- overview.tex
- overview_tabular.tex
- paired.csv
- paired.md
- paired.tex
- paired_tabular.tex
- references.bib
- report.html
- scores.csv
- table.csv
- table.md
- table.tex
- table_tabular.tex
scores_sha256: 502e29fca2d0a202c21c0f2d02b5d388cd4d828d0e3878491c47285dab6bdf7a
file_digests:
  boxplots.png: a19f202602e29882
  boxplots_by_channels.png: bf02d242a73f7c6f
  comparison.csv: 0c254190ec6bf85f
  comparison.md: ee962ac52bec00ea
  distributions.csv: db9047357519dcab
  environment.json: 5b66473df4bbbcdb
  metrics.json: 7d45cbfd0d25c016
  overview.csv: 7f6fa545bdb5d49f
  overview.md: 0dfb2cebb370c220
  paired.csv: 4cbdafa5f74335e3
  paired.md: 010947c051d10392
  scores.csv: 502e29fca2d0a202
  table.csv: fdb6f080dc6ce30a
  table.md: 790974cbe020a276
