format_version: 2
experiment: cancellers
cohorts:
- dataset:
    name: semireal
    _target_: fecgbench.datasets.semireal.SemiReal
    citation: Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb
      and nstdb
    ratio: 0.25
    snr_db: 20.0
    fetus: healthy
    noise: white
    seed: 0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
methods:
- trained_on: null
  label: stages(canceller=proposed)
  name: stages
  canceller: proposed
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=svd_top1)
  name: stages
  canceller: svd_top1
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=ts_pca)
  name: stages
  canceller: ts_pca
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=ts_c)
  name: stages
  canceller: ts_c
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=lms)
  name: stages
  canceller: lms
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=rls)
  name: stages
  canceller: rls
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=esn)
  name: stages
  canceller: esn
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=ekf)
  name: stages
  canceller: ekf
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=su_wu)
  name: stages
  canceller: su_wu
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=eoptshrink)
  name: stages
  canceller: eoptshrink
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
- trained_on: null
  label: stages(canceller=varanini)
  name: stages
  canceller: varanini
  detector: varanini
  upsampling: 4
  seed: 0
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
  components: 2
  history_cycles: 20
  refresh_beats: 10
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  step: 0.1
  forgetting: 0.999
  units: 90
  links: 20
  spectral_radius: 0.4
  leak: 0.4
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  observation_factor: 10.0
  neighbours: 20
  loss: operator
  variant_of: stages
  varied:
  - canceller
channels:
- - 1
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.stages.write_cancellers
swept:
- method.canceller
data_digest: e585f712fe20571d15b638019b18504bfe1adf375bf0b5ac8f531c7a878d8ad3
digest_version: 3
shown_names:
  stages(canceller=proposed): Su et al. + Varanini
  stages(canceller=svd_top1): SVD top-1 + Varanini
  stages(canceller=ts_pca): TS-PCA + Varanini
  stages(canceller=ts_c): TS-c + Varanini
  stages(canceller=lms): LMS + Varanini
  stages(canceller=rls): RLS + Varanini
  stages(canceller=esn): ESN + Varanini
  stages(canceller=ekf): EKF + Varanini
  stages(canceller=su_wu): Su and Wu + Varanini
  stages(canceller=eoptshrink): eOptShrink + Varanini
  stages(canceller=varanini): Varanini + Varanini
files:
- beats.csv.gz
- cancellation.csv
- cancellation.md
- cancellation.tex
- cancellation_tabular.tex
- config.yaml
- environment.json
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: d54cec1e2de299e3d9c542be1df22ad43c746a0657dfaab88de022a6b2c5981e
file_digests:
  cancellation.csv: 364f5a9dd4746a01
  cancellation.md: 90ea19e3bb51958f
  environment.json: 5b66473df4bbbcdb
  metrics.json: 56a8d91769ccfcd7
  scores.csv: d54cec1e2de299e3
