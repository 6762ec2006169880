format_version: 1
experiment: scalp
cohorts: []
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.scalp.write
  methods:
  - matched
  - proposed
  - su_wu
  - varanini
  - power_mf
  - eoptshrink
  - ts_c
  - ts_pca
  - svd_top1
  - ekf
  - lms
  - jade
data_digest: null
files:
- average_beat.csv
- average_beat.md
- average_beat.tex
- average_beats.pdf
- average_beats.png
- bland_altman_on_leads.pdf
- bland_altman_on_leads.png
- bland_altman_on_wave.pdf
- bland_altman_on_wave.png
- config.yaml
- intervals_on_leads.csv
- intervals_on_leads.md
- intervals_on_leads.tex
- intervals_on_wave.csv
- intervals_on_wave.md
- intervals_on_wave.tex
- metrics.json
- minutes.csv
- report.html
