format_version: 1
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
- label: rigid_mother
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
- label: no_whitening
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
- label: steady_noise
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
- label: no_rounds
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
channels:
- 1
- 2
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.summary.write_summary
  reference: matched
  in_sample: true
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
files:
- config.yaml
- metrics.json
- n_channels=1/boxplots.pdf
- n_channels=1/boxplots.png
- n_channels=1/boxplots_by_channels.pdf
- n_channels=1/boxplots_by_channels.png
- n_channels=1/distributions.csv
- n_channels=1/events.csv
- n_channels=1/events.md
- n_channels=1/events.tex
- n_channels=1/overview.csv
- n_channels=1/overview.md
- n_channels=1/overview.tex
- n_channels=1/paired.csv
- n_channels=1/paired.md
- n_channels=1/paired.tex
- n_channels=1/table.csv
- n_channels=1/table.md
- n_channels=1/table.tex
- n_channels=2/boxplots.pdf
- n_channels=2/boxplots.png
- n_channels=2/boxplots_by_channels.pdf
- n_channels=2/boxplots_by_channels.png
- n_channels=2/distributions.csv
- n_channels=2/events.csv
- n_channels=2/events.md
- n_channels=2/events.tex
- n_channels=2/overview.csv
- n_channels=2/overview.md
- n_channels=2/overview.tex
- n_channels=2/paired.csv
- n_channels=2/paired.md
- n_channels=2/paired.tex
- n_channels=2/table.csv
- n_channels=2/table.md
- n_channels=2/table.tex
- report.html
- scores.csv
