format_version: 2
experiment: causes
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
- label: proposed_one_pass
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  second_pass: false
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
  noise_factor: 1.5
  nonlocal_neighbours: 0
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
- label: ekf_bare
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  faster_is_fetal: false
  second_pass: false
  align_beats: false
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
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
- label: ts_c
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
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
- label: ts_c_bare_long_median
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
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
channels: 1
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  family:
  - proposed_one_pass
  writes:
  - overview
  - paired
  prints: overview
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
shown_names:
  proposed_one_pass: Su et al. (one pass)
  ekf_bare: EKF (bare)
  ts_c_bare_long_median: TS-c (bare, long median)
  ts_pca_bare_long_median: TS-PCA (bare, long median)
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
- paired.csv
- paired.md
- paired.tex
- paired_tabular.tex
- references.bib
- report.html
- scores.csv
scores_sha256: aa611a0c852aef249e58f76385a2c73213a492f6f5e4145f9ee43055a6776973
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: 406668e2cfaf6020
  overview.csv: 11f900d7a47d181d
  overview.md: 8e2e47ac15438f76
  paired.csv: 388ed0e17a2f3bb0
  paired.md: 23067b63d1fec0ae
  scores.csv: aa611a0c852aef24
