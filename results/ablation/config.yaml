format_version: 2
experiment: ablation
cohorts:
- dataset:
    name: cinc2013
    _target_: fecgbench.datasets.cinc2013.Cinc2013
    citation: 'Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013'
  protocol:
    trim_s: 2
    exclude:
      cinc2013:
      - a54
    name: paper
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
- label: mother_varies=false
  name: matched
  citation: fecgbench, docs/matched.md
  mother_varies: false
  rounds: 6
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: colour_noise=false
  name: matched
  citation: fecgbench, docs/matched.md
  colour_noise: false
  rounds: 6
  mother_varies: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: track_noise=false
  name: matched
  citation: fecgbench, docs/matched.md
  track_noise: false
  rounds: 6
  mother_varies: true
  colour_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
- label: rounds=0
  name: matched
  citation: fecgbench, docs/matched.md
  rounds: 0
  mother_varies: true
  colour_noise: true
  track_noise: true
  refit_mother: true
  irregular_rhythm: true
  other_shapes: true
  twins: true
channels: 1
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.ablation.write
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
files:
- ablation.csv
- ablation.md
- ablation.pdf
- ablation.png
- ablation.tex
- config.yaml
- metrics.json
- report.html
- scores.csv
scores_sha256: db87ccdb1eed942206e5f47bcece0b64995c0c205ece13688d3c1376a84f3182
