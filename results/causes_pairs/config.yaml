format_version: 2
experiment: causes_pairs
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
- label: proposed_long_median
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  faster_is_fetal: false
  align_beats: false
  detrend_ms: 601
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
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
- label: svd_top1_long_median
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  faster_is_fetal: false
  align_beats: false
  detrend_ms: 601
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
  second_pass: true
  rank: 1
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
- label: saver_long_median
  name: saver
  citation: Li, Frasch and Wu 2017, Front. Physiol. 8:277
  faster_is_fetal: false
  align_beats: false
  detrend_ms: 601
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
  second_pass: false
  neighbours: 20
  lags: 12
  landmarks: 32
  bandwidth: 1.0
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
- label: ts_pca_bare_long_median
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  faster_is_fetal: false
  second_pass: false
  align_beats: false
  detrend_ms: 601
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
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
- label: ekf_bare_long_median
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  faster_is_fetal: false
  second_pass: false
  align_beats: false
  detrend_ms: 601
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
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
- label: jade_shared_tracker
  name: jade
  citation: Cardoso and Souloumiac 1993, IEE Proc. F 140:362
  curve_penalty: 10
  rhythm_penalty: 50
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  block_s: 60.0
  component: 1
- label: jade_second
  name: jade
  citation: Cardoso and Souloumiac 1993, IEE Proc. F 140:362
  curve_penalty: 10
  rhythm_penalty: 50
  component: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  block_s: 60.0
channels:
- 3
- 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  writes:
  - overview
  prints: overview
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
shown_names:
  proposed_long_median: Su et al. (bare but for the second pass, long median)
  svd_top1_long_median: SVD top-1 (bare but for the second pass, long median)
  saver_long_median: SAVER (bare but for the second pass, long median)
  ts_pca_bare_long_median: TS-PCA (bare, long median)
  ekf_bare_long_median: EKF (bare, long median)
  jade_shared_tracker: JADE (shared tracker)
  jade_second: JADE (shared tracker, second component)
files:
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- overview.csv
- overview.md
- overview.tex
- overview_tabular.tex
- references.bib
- report.html
- scores.csv
scores_sha256: 2a422e3ae4b099c88f6148d909d166f4e5842b9582e4173c58f6731684f18519
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: 2c5aa8eb4662e8bb
  overview.csv: 2bca2ef2032a86b3
  overview.md: 89c72de2b9fc7db7
  scores.csv: 2a422e3ae4b099c8
