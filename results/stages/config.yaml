format_version: 2
experiment: stages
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
- trained_on: null
  label: stages(canceller=proposed, detector=paper)
  name: stages
  canceller: proposed
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=proposed, detector=varanini)
  name: stages
  canceller: proposed
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=proposed, detector=power_mf)
  name: stages
  canceller: proposed
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=proposed, detector=matched)
  name: stages
  canceller: proposed
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=svd_top1, detector=paper)
  name: stages
  canceller: svd_top1
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=svd_top1, detector=varanini)
  name: stages
  canceller: svd_top1
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=svd_top1, detector=power_mf)
  name: stages
  canceller: svd_top1
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=svd_top1, detector=matched)
  name: stages
  canceller: svd_top1
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_pca, detector=paper)
  name: stages
  canceller: ts_pca
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_pca, detector=varanini)
  name: stages
  canceller: ts_pca
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_pca, detector=power_mf)
  name: stages
  canceller: ts_pca
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_pca, detector=matched)
  name: stages
  canceller: ts_pca
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_c, detector=paper)
  name: stages
  canceller: ts_c
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_c, detector=varanini)
  name: stages
  canceller: ts_c
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_c, detector=power_mf)
  name: stages
  canceller: ts_c
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ts_c, detector=matched)
  name: stages
  canceller: ts_c
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=lms, detector=paper)
  name: stages
  canceller: lms
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=lms, detector=varanini)
  name: stages
  canceller: lms
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=lms, detector=power_mf)
  name: stages
  canceller: lms
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=lms, detector=matched)
  name: stages
  canceller: lms
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=rls, detector=paper)
  name: stages
  canceller: rls
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=rls, detector=varanini)
  name: stages
  canceller: rls
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=rls, detector=power_mf)
  name: stages
  canceller: rls
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=rls, detector=matched)
  name: stages
  canceller: rls
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=esn, detector=paper)
  name: stages
  canceller: esn
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=esn, detector=varanini)
  name: stages
  canceller: esn
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=esn, detector=power_mf)
  name: stages
  canceller: esn
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=esn, detector=matched)
  name: stages
  canceller: esn
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ekf, detector=paper)
  name: stages
  canceller: ekf
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ekf, detector=varanini)
  name: stages
  canceller: ekf
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ekf, detector=power_mf)
  name: stages
  canceller: ekf
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=ekf, detector=matched)
  name: stages
  canceller: ekf
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=su_wu, detector=paper)
  name: stages
  canceller: su_wu
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=su_wu, detector=varanini)
  name: stages
  canceller: su_wu
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=su_wu, detector=power_mf)
  name: stages
  canceller: su_wu
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=su_wu, detector=matched)
  name: stages
  canceller: su_wu
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=eoptshrink, detector=paper)
  name: stages
  canceller: eoptshrink
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=eoptshrink, detector=varanini)
  name: stages
  canceller: eoptshrink
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=eoptshrink, detector=power_mf)
  name: stages
  canceller: eoptshrink
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=eoptshrink, detector=matched)
  name: stages
  canceller: eoptshrink
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=varanini, detector=paper)
  name: stages
  canceller: varanini
  detector: paper
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=varanini, detector=varanini)
  name: stages
  canceller: varanini
  detector: varanini
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=varanini, detector=power_mf)
  name: stages
  canceller: varanini
  detector: power_mf
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
- trained_on: null
  label: stages(canceller=varanini, detector=matched)
  name: stages
  canceller: varanini
  detector: matched
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
  upsampling: 4
  seed: 0
  shortest_interval_ms: 340.0
  rounds: 6
  colour_noise: true
  track_noise: true
  irregular_rhythm: true
  other_shapes: true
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
  - detector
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
  - 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.stages.write
swept:
- method.canceller
- method.detector
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
shown_names:
  stages(canceller=proposed, detector=paper): Su et al. + Su et al.
  stages(canceller=proposed, detector=varanini): Su et al. + Varanini
  stages(canceller=proposed, detector=power_mf): Su et al. + Power-MF
  stages(canceller=proposed, detector=matched): Su et al. + Matched
  stages(canceller=svd_top1, detector=paper): SVD top-1 + Su et al.
  stages(canceller=svd_top1, detector=varanini): SVD top-1 + Varanini
  stages(canceller=svd_top1, detector=power_mf): SVD top-1 + Power-MF
  stages(canceller=svd_top1, detector=matched): SVD top-1 + Matched
  stages(canceller=ts_pca, detector=paper): TS-PCA + Su et al.
  stages(canceller=ts_pca, detector=varanini): TS-PCA + Varanini
  stages(canceller=ts_pca, detector=power_mf): TS-PCA + Power-MF
  stages(canceller=ts_pca, detector=matched): TS-PCA + Matched
  stages(canceller=ts_c, detector=paper): TS-c + Su et al.
  stages(canceller=ts_c, detector=varanini): TS-c + Varanini
  stages(canceller=ts_c, detector=power_mf): TS-c + Power-MF
  stages(canceller=ts_c, detector=matched): TS-c + Matched
  stages(canceller=lms, detector=paper): LMS + Su et al.
  stages(canceller=lms, detector=varanini): LMS + Varanini
  stages(canceller=lms, detector=power_mf): LMS + Power-MF
  stages(canceller=lms, detector=matched): LMS + Matched
  stages(canceller=rls, detector=paper): RLS + Su et al.
  stages(canceller=rls, detector=varanini): RLS + Varanini
  stages(canceller=rls, detector=power_mf): RLS + Power-MF
  stages(canceller=rls, detector=matched): RLS + Matched
  stages(canceller=esn, detector=paper): ESN + Su et al.
  stages(canceller=esn, detector=varanini): ESN + Varanini
  stages(canceller=esn, detector=power_mf): ESN + Power-MF
  stages(canceller=esn, detector=matched): ESN + Matched
  stages(canceller=ekf, detector=paper): EKF + Su et al.
  stages(canceller=ekf, detector=varanini): EKF + Varanini
  stages(canceller=ekf, detector=power_mf): EKF + Power-MF
  stages(canceller=ekf, detector=matched): EKF + Matched
  stages(canceller=su_wu, detector=paper): Su and Wu + Su et al.
  stages(canceller=su_wu, detector=varanini): Su and Wu + Varanini
  stages(canceller=su_wu, detector=power_mf): Su and Wu + Power-MF
  stages(canceller=su_wu, detector=matched): Su and Wu + Matched
  stages(canceller=eoptshrink, detector=paper): eOptShrink + Su et al.
  stages(canceller=eoptshrink, detector=varanini): eOptShrink + Varanini
  stages(canceller=eoptshrink, detector=power_mf): eOptShrink + Power-MF
  stages(canceller=eoptshrink, detector=matched): eOptShrink + Matched
  stages(canceller=varanini, detector=paper): Varanini + Su et al.
  stages(canceller=varanini, detector=varanini): Varanini + Varanini
  stages(canceller=varanini, detector=power_mf): Varanini + Power-MF
  stages(canceller=varanini, detector=matched): Varanini + Matched
files:
- beats.csv.gz
- config.yaml
- environment.json
- matrix.pdf
- matrix.png
- methods.tex
- metrics.json
- n_channels=1/matrix.csv
- n_channels=1/matrix.md
- n_channels=1/matrix.tex
- n_channels=1/matrix_tabular.tex
- n_channels=1/paired.csv
- n_channels=1/paired.md
- n_channels=1/paired.tex
- n_channels=1/paired_tabular.tex
- n_channels=2/matrix.csv
- n_channels=2/matrix.md
- n_channels=2/matrix.tex
- n_channels=2/matrix_tabular.tex
- n_channels=2/paired.csv
- n_channels=2/paired.md
- n_channels=2/paired.tex
- n_channels=2/paired_tabular.tex
- references.bib
- report.html
- scores.csv
scores_sha256: f11f9845b5eeeafe40ff8b534626ec0a516b647cd12280545a7b5e70a62f545e
file_digests:
  environment.json: 5b66473df4bbbcdb
  matrix.png: ad658717b590d007
  metrics.json: b9e7ae6856f6cc45
  n_channels=1/matrix.csv: ca5e09207af316ef
  n_channels=1/matrix.md: 0d2e13134cc85cb8
  n_channels=1/paired.csv: a712466aed88a5d4
  n_channels=1/paired.md: 6737798f3b3d1ad3
  n_channels=2/matrix.csv: 2d86cf8cc5ed7308
  n_channels=2/matrix.md: b8f42bd76a52d96a
  n_channels=2/paired.csv: a3775e337c140f05
  n_channels=2/paired.md: 8847e30ee4b91841
  scores.csv: f11f9845b5eeeafe
