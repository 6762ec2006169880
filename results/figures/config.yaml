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
  a06.png: 3e213057c1bd4446
  a59.png: bbf82eee7f6c780c
  combinations.png: ad7d1b86791cf019
  environment.json: 5b66473df4bbbcdb
  metrics.json: ca3d163bab055381
  simulated_119.png: f6c2c74a3e813d8f
  simulated_233.png: ccce8dfaf1a5926e
  steps.png: 818f554260ac3d96
