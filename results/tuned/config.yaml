format_version: 2
experiment: tuned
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
- label: proposed(detrend_ms=101, rhythm_penalty=50, noise_factor=1.5)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 101
  rhythm_penalty: 50
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=101, rhythm_penalty=50, noise_factor=1)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 101
  rhythm_penalty: 50
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=101, rhythm_penalty=200, noise_factor=1.5)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 101
  rhythm_penalty: 200
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=101, rhythm_penalty=200, noise_factor=1)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 101
  rhythm_penalty: 200
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=41, rhythm_penalty=50, noise_factor=1.5)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 41
  rhythm_penalty: 50
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=41, rhythm_penalty=50, noise_factor=1)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 41
  rhythm_penalty: 50
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=41, rhythm_penalty=200, noise_factor=1.5)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 41
  rhythm_penalty: 200
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: proposed(detrend_ms=41, rhythm_penalty=200, noise_factor=1)
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  detrend_ms: 41
  rhythm_penalty: 200
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  nonlocal_neighbours: 0
  variant_of: proposed
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: proposed(tuned)
- label: svd_top1(detrend_ms=101, rhythm_penalty=50, rank=1)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 50
  rank: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=101, rhythm_penalty=50, rank=2)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 50
  rank: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=101, rhythm_penalty=200, rank=1)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 200
  rank: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=101, rhythm_penalty=200, rank=2)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 200
  rank: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=41, rhythm_penalty=50, rank=1)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 50
  rank: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=41, rhythm_penalty=50, rank=2)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 50
  rank: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=41, rhythm_penalty=200, rank=1)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 200
  rank: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: svd_top1(detrend_ms=41, rhythm_penalty=200, rank=2)
  name: svd_top1
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 200
  rank: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: svd_top1
  varied:
  - detrend_ms
  - rhythm_penalty
  - rank
  tuned_as: svd_top1(tuned)
- label: ts_pca(detrend_ms=101, rhythm_penalty=50, components=2)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  components: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=101, rhythm_penalty=50, components=3)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  components: 3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=101, rhythm_penalty=200, components=2)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  components: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=101, rhythm_penalty=200, components=3)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  components: 3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=41, rhythm_penalty=50, components=2)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  components: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=41, rhythm_penalty=50, components=3)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  components: 3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=41, rhythm_penalty=200, components=2)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  components: 2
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_pca(detrend_ms=41, rhythm_penalty=200, components=3)
  name: ts_pca
  citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
    Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  components: 3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  history_cycles: 20
  refresh_beats: 10
  variant_of: ts_pca
  varied:
  - detrend_ms
  - rhythm_penalty
  - components
  tuned_as: ts_pca(tuned)
- label: ts_c(detrend_ms=101, rhythm_penalty=50, noise_factor=1.5)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=101, rhythm_penalty=50, noise_factor=1)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=101, rhythm_penalty=200, noise_factor=1.5)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=101, rhythm_penalty=200, noise_factor=1)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=41, rhythm_penalty=50, noise_factor=1.5)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=41, rhythm_penalty=50, noise_factor=1)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=41, rhythm_penalty=200, noise_factor=1.5)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  noise_factor: 1.5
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: ts_c(detrend_ms=41, rhythm_penalty=200, noise_factor=1)
  name: ts_c
  citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  noise_factor: 1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: ts_c
  varied:
  - detrend_ms
  - rhythm_penalty
  - noise_factor
  tuned_as: ts_c(tuned)
- label: lms(detrend_ms=101, rhythm_penalty=50, step=0.1)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  step: 0.1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=101, rhythm_penalty=50, step=0.3)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  step: 0.3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=101, rhythm_penalty=200, step=0.1)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  step: 0.1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=101, rhythm_penalty=200, step=0.3)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  step: 0.3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=41, rhythm_penalty=50, step=0.1)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  step: 0.1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=41, rhythm_penalty=50, step=0.3)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  step: 0.3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=41, rhythm_penalty=200, step=0.1)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  step: 0.1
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: lms(detrend_ms=41, rhythm_penalty=200, step=0.3)
  name: lms
  citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  step: 0.3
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  variant_of: lms
  varied:
  - detrend_ms
  - rhythm_penalty
  - step
  tuned_as: lms(tuned)
- label: rls(detrend_ms=101, rhythm_penalty=50, forgetting=0.999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  forgetting: 0.999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=101, rhythm_penalty=50, forgetting=0.9999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  forgetting: 0.9999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=101, rhythm_penalty=200, forgetting=0.999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  forgetting: 0.999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=101, rhythm_penalty=200, forgetting=0.9999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  forgetting: 0.9999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=41, rhythm_penalty=50, forgetting=0.999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  forgetting: 0.999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=41, rhythm_penalty=50, forgetting=0.9999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  forgetting: 0.9999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=41, rhythm_penalty=200, forgetting=0.999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  forgetting: 0.999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: rls(detrend_ms=41, rhythm_penalty=200, forgetting=0.9999)
  name: rls
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  forgetting: 0.9999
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  filter_hz: 250
  reference_lag_ms: 0
  taps: 20
  initial_variance: 2.0
  variant_of: rls
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: rls(tuned)
- label: esn(detrend_ms=101, rhythm_penalty=50, forgetting=0.999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  forgetting: 0.999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=101, rhythm_penalty=50, forgetting=0.9999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 50
  forgetting: 0.9999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=101, rhythm_penalty=200, forgetting=0.999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  forgetting: 0.999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=101, rhythm_penalty=200, forgetting=0.9999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 101
  rhythm_penalty: 200
  forgetting: 0.9999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=41, rhythm_penalty=50, forgetting=0.999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  forgetting: 0.999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=41, rhythm_penalty=50, forgetting=0.9999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 50
  forgetting: 0.9999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=41, rhythm_penalty=200, forgetting=0.999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  forgetting: 0.999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: esn(detrend_ms=41, rhythm_penalty=200, forgetting=0.9999)
  name: esn
  citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
  detrend_ms: 41
  rhythm_penalty: 200
  forgetting: 0.9999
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
  initial_variance: 100.0
  seed: 0
  variant_of: esn
  varied:
  - detrend_ms
  - rhythm_penalty
  - forgetting
  tuned_as: esn(tuned)
- label: ekf(detrend_ms=101, rhythm_penalty=50, observation_factor=10)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  observation_factor: 10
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=101, rhythm_penalty=50, observation_factor=100)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 50
  observation_factor: 100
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=101, rhythm_penalty=200, observation_factor=10)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  observation_factor: 10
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=101, rhythm_penalty=200, observation_factor=100)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 101
  rhythm_penalty: 200
  observation_factor: 100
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=41, rhythm_penalty=50, observation_factor=10)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  observation_factor: 10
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=41, rhythm_penalty=50, observation_factor=100)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 50
  observation_factor: 100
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=41, rhythm_penalty=200, observation_factor=10)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  observation_factor: 10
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: ekf(detrend_ms=41, rhythm_penalty=200, observation_factor=100)
  name: ekf
  citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings, PhD
    thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
  detrend_ms: 41
  rhythm_penalty: 200
  observation_factor: 100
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  gaussians: 7
  template_cycles: 30
  amplitude_variance: 0.01
  shape_variance: 0.001
  variant_of: ekf
  varied:
  - detrend_ms
  - rhythm_penalty
  - observation_factor
  tuned_as: ekf(tuned)
- label: su_wu(detrend_ms=101, rhythm_penalty=50, neighbours=20)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 101
  rhythm_penalty: 50
  neighbours: 20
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=101, rhythm_penalty=50, neighbours=40)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 101
  rhythm_penalty: 50
  neighbours: 40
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=101, rhythm_penalty=200, neighbours=20)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 101
  rhythm_penalty: 200
  neighbours: 20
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=101, rhythm_penalty=200, neighbours=40)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 101
  rhythm_penalty: 200
  neighbours: 40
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=41, rhythm_penalty=50, neighbours=20)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 41
  rhythm_penalty: 50
  neighbours: 20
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=41, rhythm_penalty=50, neighbours=40)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 41
  rhythm_penalty: 50
  neighbours: 40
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=41, rhythm_penalty=200, neighbours=20)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 41
  rhythm_penalty: 200
  neighbours: 20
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: su_wu(detrend_ms=41, rhythm_penalty=200, neighbours=40)
  name: su_wu
  citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier transform
    and nonlocal median, arXiv:1609.02938
  detrend_ms: 41
  rhythm_penalty: 200
  neighbours: 40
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: false
  variant_of: su_wu
  varied:
  - detrend_ms
  - rhythm_penalty
  - neighbours
  tuned_as: su_wu(tuned)
- label: eoptshrink(detrend_ms=101, rhythm_penalty=50, loss=operator)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 50
  loss: operator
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=101, rhythm_penalty=50, loss=frobenius)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 50
  loss: frobenius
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=101, rhythm_penalty=200, loss=operator)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 200
  loss: operator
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=101, rhythm_penalty=200, loss=frobenius)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 101
  rhythm_penalty: 200
  loss: frobenius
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=41, rhythm_penalty=50, loss=operator)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 50
  loss: operator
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=41, rhythm_penalty=50, loss=frobenius)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 50
  loss: frobenius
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=41, rhythm_penalty=200, loss=operator)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 200
  loss: operator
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: eoptshrink(detrend_ms=41, rhythm_penalty=200, loss=frobenius)
  name: eoptshrink
  citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
  detrend_ms: 41
  rhythm_penalty: 200
  loss: frobenius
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
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  variant_of: eoptshrink
  varied:
  - detrend_ms
  - rhythm_penalty
  - loss
  tuned_as: eoptshrink(tuned)
- label: varanini(baseline_hz=5, rank=3)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5
  rank: 3
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=5, rank=2)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5
  rank: 2
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=5, rank=1)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5
  rank: 1
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=5, rank=4)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5
  rank: 4
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=10, rank=3)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 10
  rank: 3
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=10, rank=2)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 10
  rank: 2
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=10, rank=1)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 10
  rank: 1
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: varanini(baseline_hz=10, rank=4)
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 10
  rank: 4
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: varanini
  varied:
  - baseline_hz
  - rank
  tuned_as: varanini(tuned)
- label: power_mf(baseline_hz=5, rank=3, shortest_interval_ms=340)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5
  rank: 3
  shortest_interval_ms: 340
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=5, rank=3, shortest_interval_ms=300)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5
  rank: 3
  shortest_interval_ms: 300
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=5, rank=2, shortest_interval_ms=340)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5
  rank: 2
  shortest_interval_ms: 340
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=5, rank=2, shortest_interval_ms=300)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 5
  rank: 2
  shortest_interval_ms: 300
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=10, rank=3, shortest_interval_ms=340)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 10
  rank: 3
  shortest_interval_ms: 340
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=10, rank=3, shortest_interval_ms=300)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 10
  rank: 3
  shortest_interval_ms: 300
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=10, rank=2, shortest_interval_ms=340)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 10
  rank: 2
  shortest_interval_ms: 340
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
- label: power_mf(baseline_hz=10, rank=2, shortest_interval_ms=300)
  name: power_mf
  citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
  baseline_hz: 10
  rank: 2
  shortest_interval_ms: 300
  upsampling: 4
  seed: 0
  median_beat: false
  variant_of: power_mf
  varied:
  - baseline_hz
  - rank
  - shortest_interval_ms
  tuned_as: power_mf(tuned)
channels:
- - 1
- - 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.tuned.write
tune: true
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- paired.csv
- paired.md
- paired.tex
- paired_tabular.tex
- references.bib
- report.html
- scores.csv
- tuned.csv
- tuned.md
- tuned.tex
- tuned_tabular.tex
- tuning.csv
scores_sha256: 950cc8cfeebc6c7fcf9e3a7ec526c55198ed76dc801a95290585f522cde5f610
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: e83ad1c8d4c52cd4
  paired.csv: 11373709979b0c92
  paired.md: 2d729109616a205e
  scores.csv: 950cc8cfeebc6c7f
  tuned.csv: d0568c78b28e30e5
  tuned.md: bd0d76590fe96b98
  tuning.csv: ede9cef01b479721
