format_version: 2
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
scores_sha256: 0fddce8534abf64a675b347bf4a5c2140734765e668ab55de6fa009ab89ecfd2
file_digests:
  boxplots.png: f1d0c5b70b9b9660
  boxplots_by_channels.png: efbb6bea26fdde7c
  comparison.csv: 7047649d9000f720
  comparison.md: f83bdb1da347effb
  distributions.csv: 966c32fc3960b807
  environment.json: 5b66473df4bbbcdb
  metrics.json: 66082abdb39732fb
  overview.csv: 71b09a4059cae02c
  overview.md: a0bb4f40fbb8ea3f
  paired.csv: 1eaf454411fb451b
  paired.md: 132f12b5f07883b7
  scores.csv: 0fddce8534abf64a
  table.csv: e26e5c73c5a9c10a
  table.md: fab28a24d27613b7
