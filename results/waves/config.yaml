format_version: 1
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
records: null
scorers:
- fecgbench.analysis.morphology.score_intervals
report:
  function: fecgbench.report.waves.write
data_digest: 1371b04bfb80046b66b9ce95a155479ab636ec40767c6d1d8308b69c834055b0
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
- waveform.csv
- waveform.md
- waveform.tex
