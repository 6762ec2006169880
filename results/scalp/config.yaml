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
  average_beat.md: 47c0956e42ab1377
  average_beats.png: e059b29cd671995a
  environment.json: 5b66473df4bbbcdb
  intervals.csv: cf3718ce6f2bf992
  intervals.md: 06f0dc2cc3234486
  intervals.png: 0e2cdd8fd75ed109
  metrics.json: 9c7ac9abe7b83b56
  minutes.csv: c5f70419a3b615bd
