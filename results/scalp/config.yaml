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
- average_beat_tabular.tex
- average_beats.pdf
- average_beats.png
- config.yaml
- environment.json
- intervals.csv
- intervals.md
- intervals.pdf
- intervals.png
- intervals.tex
- intervals_tabular.tex
- metrics.json
- minutes.csv
- report.html
file_digests:
  average_beat.csv: 7acc88d93e46890b
  average_beat.md: b94f19256d165e2c
  average_beats.png: 8d900492f3314a61
  environment.json: 5b66473df4bbbcdb
  intervals.csv: cf3718ce6f2bf992
  intervals.md: 0f94deae2801640e
  intervals.png: a711007eba27b791
  metrics.json: 9c7ac9abe7b83b56
  minutes.csv: fd0bb276e4b92289
