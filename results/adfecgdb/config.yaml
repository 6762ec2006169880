format_version: 2
experiment: adfecgdb
cohorts:
- dataset:
    name: adfecgdb
    _target_: fecgbench.datasets.adfecgdb.Adfecgdb
    citation: Jezewski et al. 2012, Abdominal and Direct Fetal ECG Database, PhysioNet
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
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
channels:
- 2
- 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes:
  - overview
  - records
  - heart_rate
  - waveform
  prints: overview
swept:
- channels
data_digest: aabf3ad6cf69dfe446cf5bdeda6437fa1dfb8bf3c9ab20efad7529b964bbd570
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- curves.pdf
- curves.png
- environment.json
- methods.tex
- metrics.json
- n_channels=2/bland_altman.pdf
- n_channels=2/bland_altman.png
- n_channels=2/heart_rate.csv
- n_channels=2/heart_rate.md
- n_channels=2/heart_rate.tex
- n_channels=2/heart_rate_tabular.tex
- n_channels=2/overview.csv
- n_channels=2/overview.md
- n_channels=2/overview.tex
- n_channels=2/overview_tabular.tex
- n_channels=2/records/matched.csv
- n_channels=2/records/matched.md
- n_channels=2/records/matched.tex
- n_channels=2/records/matched_tabular.tex
- n_channels=2/records/proposed.csv
- n_channels=2/records/proposed.md
- n_channels=2/records/proposed.tex
- n_channels=2/records/proposed_tabular.tex
- n_channels=2/scalp.csv
- n_channels=2/scalp.md
- n_channels=2/scalp.tex
- n_channels=2/scalp_tabular.tex
- n_channels=4/bland_altman.pdf
- n_channels=4/bland_altman.png
- n_channels=4/heart_rate.csv
- n_channels=4/heart_rate.md
- n_channels=4/heart_rate.tex
- n_channels=4/heart_rate_tabular.tex
- n_channels=4/overview.csv
- n_channels=4/overview.md
- n_channels=4/overview.tex
- n_channels=4/overview_tabular.tex
- n_channels=4/records/matched.csv
- n_channels=4/records/matched.md
- n_channels=4/records/matched.tex
- n_channels=4/records/matched_tabular.tex
- n_channels=4/records/proposed.csv
- n_channels=4/records/proposed.md
- n_channels=4/records/proposed.tex
- n_channels=4/records/proposed_tabular.tex
- n_channels=4/scalp.csv
- n_channels=4/scalp.md
- n_channels=4/scalp.tex
- n_channels=4/scalp_tabular.tex
- references.bib
- report.html
- scores.csv
- sweep.csv
- sweep.md
- sweep.tex
- sweep_tabular.tex
scores_sha256: 3b90a74b08f8adfc52d53425057fe889281f0d598d8c414c6b1f339440f24552
file_digests:
  curves.png: 2deb94456e55d3e4
  environment.json: 5b66473df4bbbcdb
  metrics.json: 4a2d9f5635ff5c95
  n_channels=2/bland_altman.png: ba5cd7c597ea72f8
  n_channels=2/heart_rate.csv: e9aa79a31823c16e
  n_channels=2/heart_rate.md: d2acb49f30766290
  n_channels=2/overview.csv: 2ca03b12e70520fe
  n_channels=2/overview.md: bca20f3d760c47ff
  n_channels=2/records/matched.csv: 723ebb1329c1f4f2
  n_channels=2/records/matched.md: 6f0f22ac5fb6a627
  n_channels=2/records/proposed.csv: ac51d52523bcf3ed
  n_channels=2/records/proposed.md: cccc2d1f6a9771d8
  n_channels=2/scalp.csv: 28fc4eb0572fc606
  n_channels=2/scalp.md: ffc36253ef133b90
  n_channels=4/bland_altman.png: e9debe0da7eab01e
  n_channels=4/heart_rate.csv: c89794919c5fe65e
  n_channels=4/heart_rate.md: 79022011d5ae5373
  n_channels=4/overview.csv: b7c50ac2c8739759
  n_channels=4/overview.md: 8b86298bd42aeca1
  n_channels=4/records/matched.csv: d79001df762ca666
  n_channels=4/records/matched.md: 2e3a1b3fd81c9f82
  n_channels=4/records/proposed.csv: 9b71416dc9727c44
  n_channels=4/records/proposed.md: f90c3f57e150060e
  n_channels=4/scalp.csv: 24fa49234cca123d
  n_channels=4/scalp.md: 05d78c9b5d4652be
  scores.csv: 3b90a74b08f8adfc
  sweep.csv: e11c2fa829e96e92
  sweep.md: c9215bdc83767a4b
