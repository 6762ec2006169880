format_version: 2
experiment: null
cohorts:
- dataset:
    name: synthetic
    _target_: fecgbench.datasets.synthetic.Synthetic
    records: 6
    seconds: 20
    fs: 1000.0
    seed: 0
    ratio: null
    snr_db: 20
    fetal_bpm: null
    maternal_bpm: null
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: synthetic
    _target_: fecgbench.datasets.synthetic.Synthetic
    records: 6
    seconds: 20
    fs: 1000.0
    seed: 0
    ratio: null
    snr_db: 10
    fetal_bpm: null
    maternal_bpm: null
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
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
- label: detect
  name: detect
  function: mine.py:detect
  trained_on: null
channels:
- 1
- 4
window_ms:
- 25
- 50
records: 2
scorers: []
report:
  function: fecgbench.report.summary.write_summary
swept:
- dataset.snr_db
data_digest: ec555151a5d934f8d197bb64a984ceb7900688beaad1ed066ee62e91740a43ff
files:
- config.yaml
- curves.pdf
- curves.png
- heat_maps_f1.pdf
- heat_maps_f1.png
- metrics.json
- report.html
- scores.csv
- snr_db=10/boxplots.pdf
- snr_db=10/boxplots.png
- snr_db=10/distributions.csv
- snr_db=10/events.csv
- snr_db=10/events.md
- snr_db=10/events.tex
- snr_db=10/overview.csv
- snr_db=10/overview.md
- snr_db=10/overview.tex
- snr_db=10/paired.csv
- snr_db=10/paired.md
- snr_db=10/paired.tex
- snr_db=10/table.csv
- snr_db=10/table.md
- snr_db=10/table.tex
- snr_db=20/boxplots.pdf
- snr_db=20/boxplots.png
- snr_db=20/distributions.csv
- snr_db=20/events.csv
- snr_db=20/events.md
- snr_db=20/events.tex
- snr_db=20/overview.csv
- snr_db=20/overview.md
- snr_db=20/overview.tex
- snr_db=20/paired.csv
- snr_db=20/paired.md
- snr_db=20/paired.tex
- snr_db=20/table.csv
- snr_db=20/table.md
- snr_db=20/table.tex
- sweep.csv
- sweep.md
- sweep.tex
scores_sha256: 08e2db03aeed6c28da17edc0c2686746e5d6172cb8332d0468fdfd5db9560651
