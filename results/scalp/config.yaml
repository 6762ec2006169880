format_version: 2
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
  - name: proposed
    nonlocal_neighbours: 40
  - name: varanini
    median_beat: true
  - ts_c
data_digest: null
files:
- average_beat.csv
- average_beat.md
- average_beat.tex
- average_beats.pdf
- average_beats.png
- config.yaml
- intervals.csv
- intervals.md
- intervals.pdf
- intervals.png
- intervals.tex
- metrics.json
- minutes.csv
- report.html
