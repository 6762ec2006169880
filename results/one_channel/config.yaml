format_version: 2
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
scores_sha256: 3ce7dfe9e43adedc01c4f9357c28a0b60e930ef6e1a6d8746ba63681acd093a6
file_digests:
  boxplots.png: 8a418d916d0e770c
  boxplots_by_channels.png: 2961f2db6a7d6437
  comparison.csv: 58651cbb864d8faa
  comparison.md: f24095d21460fb6a
  distributions.csv: 9d7c52fc869be6b2
  environment.json: 5b66473df4bbbcdb
  metrics.json: 2d43f743ddf19fad
  overview.csv: 4d9148a833869a2b
  overview.md: fa2f47b8240be96a
  paired.csv: 9f5553a1479fda2e
  paired.md: 679fa2b3490b815b
  scores.csv: 3ce7dfe9e43adedc
  table.csv: a9057508e89507fb
  table.md: d2111e193c6580f3
