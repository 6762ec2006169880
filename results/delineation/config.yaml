format_version: 2
experiment: delineation
cohorts: []
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.delineation.write
data_digest: null
files:
- config.yaml
- delineation.pdf
- delineation.png
- errors.csv
- errors.md
- errors.tex
- errors_by_record.csv
- metrics.json
- report.html
