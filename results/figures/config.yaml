format_version: 2
experiment: figures
cohorts: []
methods: []
channels: 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.figures.write
  methods:
  - proposed
  - matched
  sinus_methods:
  - proposed
  - name: proposed
    nonlocal_neighbours: 40
  - matched
  simulated:
  - fetus: 119
    ratio: 0.25
    snr_db: 20
  - fetus: 233
    ratio: 0.16667
    snr_db: 10
data_digest: null
files:
- a06.pdf
- a06.png
- a59.pdf
- a59.png
- combinations.pdf
- combinations.png
- config.yaml
- environment.json
- metrics.json
- report.html
- simulated_119.pdf
- simulated_119.png
- simulated_233.pdf
- simulated_233.png
- steps.pdf
- steps.png
file_digests:
  a06.png: 0cf21b77c2da1a80
  a59.png: 685e51660bc65e98
  combinations.png: e98845339a757089
  environment.json: 5b66473df4bbbcdb
  metrics.json: ca3d163bab055381
  simulated_119.png: 75857c79d6d09e1c
  simulated_233.png: 6891219e1e596b80
  steps.png: cbddc3663610ec17
