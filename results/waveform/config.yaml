format_version: 2
experiment: waveform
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
    shape_change: 0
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
    rhythm: steady
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 30
    seed: 0
    shape_change: 1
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
- label: stream
  name: stream
  citation: fecgbench, docs/live.md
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
- label: su_wu
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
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
- label: varanini
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
- label: power_mf
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
  shortest_interval_ms: 340.0
- label: deflation
  name: deflation
  citation: Sameni, Jutten and Shamsollahi 2008, IEEE Trans. Biomed. Eng. 55:1935, and 2010, IEEE Trans. Signal
    Process. 58:2363
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
  passes: 4
- label: eoptshrink
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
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
  loss: operator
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
- label: varanini(median_beat=true)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  median_beat: true
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
- label: power_mf(median_beat=true)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  median_beat: true
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  shortest_interval_ms: 340.0
channels:
- 1
- 4
window_ms:
- 50
records: 22
scorers:
- fecgbench.analysis.morphology.score_fidelity
report:
  function: fecgbench.report.waveform.write
swept:
- dataset.shape_change
data_digest: c6c26baf1a2760e92e714c965e8369d5ea26764bbd590f2486ea37e60e8ebcee
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- overlap.csv
- overlap.md
- overlap.tex
- overlap_tabular.tex
- references.bib
- report.html
- scores.csv
- waveform.csv
- waveform.md
- waveform.pdf
- waveform.png
- waveform.tex
- waveform_tabular.tex
scores_sha256: 36ad642a9df5b34f9d35d007736a92e8c2d2e4d6fdaabd8bf3c5f8c0838f2af5
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: 2515264fbd12725c
  overlap.csv: e446e2ab8476b228
  overlap.md: 58c0c379cc33ebcf
  scores.csv: 36ad642a9df5b34f
  waveform.csv: 8f5de6f42ba1bcc1
  waveform.md: e2e6bae3308b2b47
  waveform.png: 1665f91338fff654
