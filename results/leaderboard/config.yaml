format_version: 2
experiment: leaderboard
cohorts: []
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.leaderboard.write
  version: 3
parts:
  waveform:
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
    report: null
    swept:
    - dataset.shape_change
    data_digest: c6c26baf1a2760e92e714c965e8369d5ea26764bbd590f2486ea37e60e8ebcee
  rhythms:
    experiment: rhythms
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
        shape_change: 0.0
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
        rhythm: early
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: reset
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: ventricular
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: bigeminy
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: dropped
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: run
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: deceleration
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    - label: proposed(rhythm_penalty=10)
      name: proposed
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
      rhythm_penalty: 10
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
      voters: 5
      align_beats: true
      faster_is_fetal: true
      second_pass: true
      noise_factor: 1.5
      nonlocal_neighbours: 0
    - label: power_mf(shortest_interval_ms=250)
      name: power_mf
      citation: Jaeger et al. 2024, Physiol. Meas. 45:055009
      shortest_interval_ms: 250
      baseline_hz: 5.0
      upsampling: 4
      rank: 3
      seed: 0
      median_beat: false
    channels:
    - 1
    - 4
    window_ms:
    - 50
    records: 22
    scorers: []
    report: null
    swept:
    - dataset.rhythm
    data_digest: a75e95ad049eafc47930df7e6b20a48d765161e1e261d906183299762100fb73
  heart_block:
    experiment: heart_block
    cohorts:
    - dataset:
        name: transplant
        _target_: fecgbench.datasets.transplant.Transplant
        citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
          Challenge 2013'
        rhythm: two_to_one
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        rhythm: complete_block
        size: 1.0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    - label: proposed(faster_is_fetal=false)
      name: proposed
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
      nonlocal_neighbours: 0
    - label: svd_top1(faster_is_fetal=false)
      name: svd_top1
      citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019
      faster_is_fetal: false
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
      second_pass: true
      rank: 1
    - label: ts_pca(faster_is_fetal=false)
      name: ts_pca
      citation: Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016,
        Physiol. Meas. 37:627
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
      components: 2
      history_cycles: 20
      refresh_beats: 10
    - label: ts_c(faster_is_fetal=false)
      name: ts_c
      citation: Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
    - label: lms(faster_is_fetal=false)
      name: lms
      citation: Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
      filter_hz: 250
      reference_lag_ms: 0
      taps: 20
      step: 0.1
    - label: rls(faster_is_fetal=false)
      name: rls
      citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
      filter_hz: 250
      reference_lag_ms: 0
      taps: 20
      forgetting: 0.999
      initial_variance: 2.0
    - label: esn(faster_is_fetal=false)
      name: esn
      citation: Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340
      faster_is_fetal: false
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
    - label: ekf(faster_is_fetal=false)
      name: ekf
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
      faster_is_fetal: false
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
      second_pass: true
      noise_factor: 1.5
      gaussians: 7
      template_cycles: 30
      amplitude_variance: 0.01
      shape_variance: 0.001
      observation_factor: 10.0
    - label: jade(faster_is_fetal=false)
      name: jade
      citation: Cardoso and Souloumiac 1993, IEE Proc. F 140:362
      faster_is_fetal: false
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
      block_s: 60.0
      component: 1
    - label: saver(faster_is_fetal=false)
      name: saver
      citation: Li, Frasch and Wu 2017, Front. Physiol. 8:277
      faster_is_fetal: false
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
      second_pass: false
      neighbours: 20
      lags: 12
      landmarks: 32
      bandwidth: 1.0
    - label: su_wu(faster_is_fetal=false)
      name: su_wu
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
      faster_is_fetal: false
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
      second_pass: false
      neighbours: 20
    - label: eoptshrink(faster_is_fetal=false)
      name: eoptshrink
      citation: Su and Wu 2025, Appl. Comput. Harmon. Anal. 74:101698, in the pipeline of Su et al. 2019
      faster_is_fetal: false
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
      second_pass: true
      loss: operator
    channels:
    - 1
    - 4
    window_ms:
    - 50
    records: 22
    scorers: []
    report: null
    swept:
    - dataset.rhythm
    data_digest: 64d88eb222ce66670f897e7b3418bb075abd1475c5ab8dd27ea29ecef27ae68d
  fetal_size:
    experiment: fetal_size
    cohorts:
    - dataset:
        name: transplant
        _target_: fecgbench.datasets.transplant.Transplant
        citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
          Challenge 2013'
        rhythm: steady
        size: 0
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
        size: 1
        p_wave: 0.08
        t_wave: 0.12
        turn_deg: 0.0
        twin: 0.0
        seconds: 30
        seed: 0
        shape_change: 0.0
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    channels:
    - 1
    - 4
    window_ms:
    - 50
    records: 22
    scorers: []
    report: null
    swept:
    - dataset.size
    data_digest: e143e0b965924e6d0aa193da3398f35f63064e015dfe015d4a7def923436dff5
  one_channel:
    experiment: one_channel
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
    - label: stream
      name: stream
      citation: fecgbench, docs/live.md
    - label: proposed
      name: proposed
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    channels: 1
    window_ms:
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
  two_channels:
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: stream
      name: stream
      citation: fecgbench, docs/live.md
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    channels: 2
    window_ms:
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
  four_channels:
    experiment: four_channels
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
      citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological
        analysis from two trans-abdominal channels via optimal shrinkage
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
      citation: Sameni 2008, Extraction of fetal cardiac signals from an array of maternal abdominal recordings,
        PhD thesis; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627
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
      citation: Su and Wu 2017, Extract fetal ECG from single-lead abdominal ECG by de-shape short time Fourier
        transform and nonlocal median, arXiv:1609.02938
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
    - label: stream
      name: stream
      citation: fecgbench, docs/live.md
    - label: unet
      name: unet
      function: fecgbench.methods.learned.unet.UNet
      citation: After Ronneberger, Fischer and Brox 2015, U-Net, arXiv:1505.04597; see docs/methods.md
      train_on:
      - cinc2013
      - name: synthetic
        records: 60
        seconds: 20
        seed: 1
      train_channels: all
      steps: 3000
      learning_rate: 0.01
      seed: 0
      folds: 5
      fold_by: subject
      fold_seed: 0
      trained_on: null
    - label: varanini_program
      name: varanini_program
      beats_dir: varanini_program.zip
      dataset: cinc2013
      channels:
      - 1
      - 2
      - 3
      - 4
      trained_on: cinc2013
      citation: varanini2014
      suffix: null
      unit: null
      first_sample: 0
    - label: behar_program
      name: behar_program
      beats_dir: behar_program.zip
      dataset: cinc2013
      channels:
      - 1
      - 2
      - 3
      - 4
      trained_on: cinc2013
      citation: behar2014combining
      suffix: null
      unit: null
      first_sample: 0
    channels: 4
    window_ms:
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
data_digest: e9786e84ade5b939ff69c46b98182e04b62ad534aed7c6d83b3e2d8d945d9f4c
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- details.md
- environment.json
- fits.csv
- leaderboard.csv
- leaderboard.md
- leaderboard.pdf
- leaderboard.png
- leaderboard.tex
- leaderboard_tabular.tex
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: 937d51e12edbb54f485f5c9f159012fdfcd9faf2f67fe942758f417ebf574e78
file_digests:
  details.md: f3c265142cbaa2ce
  environment.json: 5b66473df4bbbcdb
  fits.csv: bf233ddbdef65a34
  leaderboard.csv: 2b876100b59005e2
  leaderboard.md: 5c5fab32ecbc4240
  leaderboard.png: b0efb2471697ba53
  metrics.json: b1641562e07f7759
  scores.csv: 937d51e12edbb54f
