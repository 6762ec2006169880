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
- environment.json
- errors.csv
- errors.md
- errors.tex
- errors_by_record.csv
- errors_tabular.tex
- metrics.json
- report.html
file_digests:
  delineation.png: b112ababc4bba949
  environment.json: 5b66473df4bbbcdb
  errors.csv: 75892886a6f5953a
  errors.md: 7fbe51a22f2ab412
  errors_by_record.csv: 9419f4c3d8c834ca
  metrics.json: ade9fff18dfefcc4
