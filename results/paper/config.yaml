format_version: 2
experiment: paper
cohorts: []
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
- function: fecgbench.report.paper.write
- function: fecgbench.report.figures.write_paper_figures
parts:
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
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
  three_channels:
    experiment: three_channels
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
    channels: 3
    window_ms:
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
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
    channels: 1
    window_ms:
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
  windows:
    experiment: windows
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
    channels: 2
    window_ms:
    - 10
    - 25
    - 50
    records: null
    scorers: []
    report: null
    data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
data_digest: a05f25db4c48c20b83129f85f8aadd424d34b8d3fbb28118657e64e9a93b7e64
digest_version: 3
shown_names:
  proposed: Proposed
files:
- beats.csv.gz
- claims.csv
- claims.md
- claims.tex
- claims_tabular.tex
- config.yaml
- environment.json
- figure_1.pdf
- figure_1.png
- figure_2.pdf
- figure_2.png
- figure_4_a06.pdf
- figure_4_a06.png
- figure_4_a59.pdf
- figure_4_a59.png
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
- table_1.csv
- table_1.md
- table_1.tex
- table_1/boxplots.pdf
- table_1/boxplots.png
- table_1/boxplots_by_channels.pdf
- table_1/boxplots_by_channels.png
- table_1_tabular.tex
- table_2.csv
- table_2.md
- table_2.tex
- table_2/boxplots.pdf
- table_2/boxplots.png
- table_2/boxplots_by_channels.pdf
- table_2/boxplots_by_channels.png
- table_2_tabular.tex
- table_3.csv
- table_3.md
- table_3.tex
- table_3/boxplots.pdf
- table_3/boxplots.png
- table_3/boxplots_by_channels.pdf
- table_3/boxplots_by_channels.png
- table_3_tabular.tex
- table_4.csv
- table_4.md
- table_4.tex
- table_4/boxplots.pdf
- table_4/boxplots.png
- table_4/boxplots_by_channels.pdf
- table_4/boxplots_by_channels.png
- table_4_tabular.tex
scores_sha256: 0b9b53fbcde8f3eb7381c27be6c492fad5cdde8932871414750c15b5d57d2c32
file_digests:
  claims.csv: a74cdb0b641fef3b
  claims.md: d152abbde692e3a4
  environment.json: 5b66473df4bbbcdb
  figure_1.png: ad7d1b86791cf019
  figure_2.png: 818f554260ac3d96
  figure_4_a06.png: a68b2c1ce35bec1c
  figure_4_a59.png: 7970b2561b5fd279
  metrics.json: 71dbbf27dc34e58b
  scores.csv: 0b9b53fbcde8f3eb
  table_1/boxplots.png: c6e2117baa38771c
  table_1/boxplots_by_channels.png: 7468e0e87cae07c6
  table_1.csv: 0c254190ec6bf85f
  table_1.md: a363272eabc9154b
  table_2/boxplots.png: b64b7d6502fd2634
  table_2/boxplots_by_channels.png: 3ca7529f23e5dc6b
  table_2.csv: 7047649d9000f720
  table_2.md: 0b58427bbe424afa
  table_3/boxplots.png: 0023d982a33207db
  table_3/boxplots_by_channels.png: 07f7ac902fb620cb
  table_3.csv: 58651cbb864d8faa
  table_3.md: d2459967f2c7f367
  table_4/boxplots.png: 7c44a56bab83bea4
  table_4/boxplots_by_channels.png: 65b93f5237f99dd8
  table_4.csv: ea3ca560697e5ac7
  table_4.md: fffa55e3c19b0ae9
