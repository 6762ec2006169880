format_version: 2
experiment: waves
cohorts:
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: steady
    size: 1.0
    p_wave: 0.08
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 60.0
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: steady
    size: 1.0
    p_wave: 0.08
    t_wave: 0
    turn_deg: 0.0
    twin: 0.0
    seconds: 60.0
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: steady
    size: 1.0
    p_wave: 0
    t_wave: 0.12
    turn_deg: 0.0
    twin: 0.0
    seconds: 60.0
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
- dataset:
    name: transplant
    _target_: fecgbench.datasets.transplant.Transplant
    citation: 'Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology
      Challenge 2013'
    rhythm: steady
    size: 1.0
    p_wave: 0
    t_wave: 0
    turn_deg: 0.0
    twin: 0.0
    seconds: 60.0
    seed: 0
    shape_change: 0.0
  protocol:
    trim_s: 0
    exclude: {}
    name: whole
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
channels:
- - 1
  - 4
- - 1
  - 2
  - 3
  - 4
window_ms:
- 50
records: 22
scorers:
- fecgbench.analysis.morphology.score_intervals
report:
  function: fecgbench.report.waves.write
swept:
- dataset.p_wave
- dataset.t_wave
data_digest: 383fc62f54de0910bcd5dc64a8dd2b55a19e4c35ef970392686950d9214d3575
digest_version: 3
files:
- agreement.pdf
- agreement.png
- beats.csv.gz
- config.yaml
- environment.json
- intervals.csv
- intervals.md
- intervals.tex
- intervals_tabular.tex
- methods.tex
- metrics.json
- references.bib
- report.html
- scores.csv
scores_sha256: e0164f0405aa3859393eda8b29f911251a9f9a35fb64180da9ca4253734b4e53
file_digests:
  agreement.png: 1be0bbe099b8c5ee
  environment.json: 5b66473df4bbbcdb
  intervals.csv: eb545a5eede78bfb
  intervals.md: 921d4775bbc8fa0b
  metrics.json: 3fe4b965542b7b71
  scores.csv: e0164f0405aa3859
