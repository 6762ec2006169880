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
data_digest: cd021c7b2e146bb69d267634f80899aa8a3ece9a271c6eaa69d3b054116c8cbb
files:
- agreement.pdf
- agreement.png
- config.yaml
- intervals.csv
- intervals.md
- intervals.tex
- metrics.json
- report.html
- scores.csv
scores_sha256: 22f83185e79fe665e5166111efe8a3704c747cfe73020f3e8764df45cb8cd661
