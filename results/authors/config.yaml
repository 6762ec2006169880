format_version: 2
experiment: authors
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
- label: varanini
  name: varanini
  citation: Varanini et al. 2014, Physiol. Meas. 35:1607
  baseline_hz: 5.0
  upsampling: 4
  rank: 3
  seed: 0
  median_beat: false
- label: proposed
  name: proposed
  citation: Su, Miller, Idriss, Barker and Wu 2019, Recovery of the fetal electrocardiogram for morphological analysis
    from two trans-abdominal channels via optimal shrinkage
  low_pass_hz: 100.0
  mains_hz:
  - 50.0
  - 60.0
  baseline_ms:
  - 201
  - 601
  detrend_ms: 101
  maternal_bpm:
  - 30.0
  - 144.0
  fetal_bpm:
  - 60.0
  - 192.0
  curve_penalty: 10.0
  rhythm_penalty: 50.0
  voters: 5
  align_beats: true
  faster_is_fetal: true
  second_pass: true
  noise_factor: 1.5
  nonlocal_neighbours: 0
- label: varanini_program
  name: varanini_program
  beats_dir: varanini_program.zip
  dataset: cinc2013
  channels:
  - 1
  - 2
  - 3
  - 4
  trained_on: cinc2013
  citation: varanini2014
  suffix: null
  unit: null
  first_sample: 0
- label: behar_program
  name: behar_program
  beats_dir: behar_program.zip
  dataset: cinc2013
  channels:
  - 1
  - 2
  - 3
  - 4
  trained_on: cinc2013
  citation: behar2014combining
  suffix: null
  unit: null
  first_sample: 0
- label: su_program
  name: su_program
  beats_dir: su_program.zip
  dataset: cinc2013
  channels:
  - 2
  citation: su2019
  suffix: null
  unit: null
  first_sample: 0
  trained_on: null
channels:
- - 2
- - 1
  - 2
  - 3
  - 4
window_ms:
- 50
records: null
scorers: []
report:
  function: fecgbench.report.peers.write_programs
data_digest: ff909acac86f6f10ff4129b06748213e5a8867ce83106a832cdba628008cbaaa
digest_version: 3
files:
- beats.csv.gz
- config.yaml
- environment.json
- methods.tex
- metrics.json
- programs.csv
- programs.md
- programs.tex
- programs_tabular.tex
- references.bib
- report.html
- scores.csv
scores_sha256: 2ac0ffe4291aec5ecb0dc572a80d2001c6d5eea3a3183575c9d60204188e20f6
file_digests:
  environment.json: 5b66473df4bbbcdb
  metrics.json: 1e83c660e9a487b9
  programs.csv: 9e5331475c759f36
  programs.md: 01f84cd7441b2b6c
  scores.csv: 2ac0ffe4291aec5e
