# What version 0.1.0 documented or shipped. Entries are never removed or changed.
# An argument that ends in = had a default.
names:
  fecgbench.Extraction: [fetal_beats, maternal_beats, fetal_ecg, maternal_ecg, weights, confidence, fetal_detected,
    alternative_beats=]
  fecgbench.InputError: []
  fecgbench.Recording: [signals, fs, channel_names, units=]
  fecgbench.SignalWarning: []
  fecgbench.analysis.delineation.delineate_beats: [ecg, fs, beats, r_sign=]
  fecgbench.analysis.intervals.average_intervals: [ecg, fs, beats]
  fecgbench.analysis.intervals.intervals: [waves]
  fecgbench.analysis.morphology.score: [case, channels, extraction]
  fecgbench.analysis.morphology.score_fidelity: [case, channels, extraction]
  fecgbench.bench.table.read_table: [path]
  fecgbench.datasets.adfecgdb.Adfecgdb: [data_dir=]
  fecgbench.datasets.cinc2013.Cinc2013: [data_dir=]
  fecgbench.datasets.folder.Folder: [path, labels=, fs=, unit=]
  fecgbench.datasets.nifeadb.Nifeadb: [data_dir=]
  fecgbench.datasets.semireal.SemiReal: [ratio=, snr_db=, fetus=, noise=, seed=, data_dir=]
  fecgbench.datasets.synthetic.Synthetic: [records=, seconds=, fs=, seed=, ratio=, snr_db=, fetal_bpm=, maternal_bpm=]
  fecgbench.extract: [signals, fs, method=, params=]
  fecgbench.read: [path, fs=]
  fecgbench.report.arrhythmia.write: [folder, dataset, methods, paper, seconds]
  fecgbench.report.delineation.write: [folder, data_dir=]
  fecgbench.report.figures.write: [folder, methods, simulated, data_dir=]
  fecgbench.report.morphology.write: [table, folder]
  fecgbench.report.peers.write_peers: [table, folder, data_dir=]
  fecgbench.report.reliability.write_reliability: [table, beats, folder]
  fecgbench.report.summary.write_summary: [table, folder, reference=, in_sample=]
  fecgbench.report.sweep.write: [table, folder]
  fecgbench.values.Case: [name, subject, recording, fetal_beats=, maternal_beats=, fetal_ecg=, maternal_ecg=, unlabelled_s=]
flags:
  ? ''
  : [--version]
  extract: [--out, --channels, --fs, --method, --overwrite]
  run: [-m, --multirun, --config-dir, -cd, --cfg, --list]
  score: [--fs, --unit, --reference-unit, --detected-unit, --window-ms, --json]
  simulate: [--out, --dataset, --case, --ratio, --snr-db, --seed, --overwrite, --seconds, --fs, --fetal-bpm, --maternal-bpm,
    --fetus, --noise, --data-dir]
  data list: [--data-dir]
  data download: [--base-url, --data-dir]
  cache: [--max-gb, --dir]
methods:
  matched: [rounds, mother_varies, colour_noise, track_noise, refit_mother, irregular_rhythm, other_shapes]
  proposed: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, nonlocal_neighbours]
  svd_top1: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, rank]
  ts_pca: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, components, history_cycles, refresh_beats]
  ts_c: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor]
  lms: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, filter_hz, reference_lag_ms, taps, step]
  rls: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, filter_hz, reference_lag_ms, taps, forgetting,
    initial_variance]
  esn: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, filter_hz, reference_lag_ms, units, links,
    spectral_radius, leak, forgetting, initial_variance, seed]
  ekf: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, noise_factor, gaussians, template_cycles, amplitude_variance,
    shape_variance, observation_factor]
  jade: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, block_s, component]
  saver: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, neighbours, lags, landmarks, bandwidth]
  su_wu: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, neighbours]
choices:
  dataset:
    adfecgdb: [name, _target_, citation]
    cinc2013: [name, _target_, citation]
    folder: [name, _target_, path]
    nifeadb: [name, _target_, citation]
    semireal: [name, _target_, citation]
    synthetic: [name, _target_]
  protocol:
    paper: [name, trim_s, exclude]
    sound: [name, trim_s, exclude]
    whole: [name, trim_s, exclude]
  engine:
    dask: [name, address, workers, wait_s]
    local: [name, workers]
config:
  channels: 2
  window_ms: 50
  records: null
  scorers: []
  report: {function: fecgbench.report.summary.write_summary}
  data_dir: null
  out: null
  usual_protocol: {cinc2013: paper}
  cache: {enabled: true, dir: null, max_gb: 10}
  mlflow: {enabled: true, uri: null, experiment: fecgbench}
experiments:
  ablation:
    dataset: cinc2013
    protocol: paper
    grid:
      channels: [1, 2]
    method:
    - matched
    - {name: matched, label: rigid_mother, mother_varies: false}
    - {name: matched, label: no_whitening, colour_noise: false}
    - {name: matched, label: steady_noise, track_noise: false}
    - {name: matched, label: no_rounds, rounds: 0}
    report: {function: fecgbench.report.summary.write_summary, reference: matched, in_sample: true}
  ablation_rhythms:
    dataset: {name: semireal, fetus: arrhythmic, ratio: 0.16667, snr_db: 10}
    channels: 2
    method:
    - matched
    - {name: matched, label: sinus_only, irregular_rhythm: false}
    - {name: matched, label: one_shape, other_shapes: false}
    - {name: matched, label: no_refit, refit_mother: false}
    - proposed
    report:
      function: fecgbench.report.summary.write_summary
      reference: matched
      in_sample: [matched, sinus_only, one_shape, no_refit]
  adfecgdb:
    dataset: adfecgdb
    protocol: whole
    method: [matched, proposed]
    grid:
      channels: [2, 4]
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  arrhythmia:
    dataset: nifeadb
    report:
      function: fecgbench.report.arrhythmia.write
      methods: [proposed, matched]
      paper:
        ARR_03: [3, 4]
        ARR_04: [1, 3]
        ARR_11: [2, 4]
      seconds: 120
  causes:
    dataset: cinc2013
    protocol: paper
    channels: 1
    method:
    - proposed
    - {name: proposed, label: proposed_no_exchange, faster_is_fetal: false}
    - {name: proposed, label: proposed_one_pass, second_pass: false}
    - su_wu
    - {name: su_wu, label: su_wu_no_exchange, faster_is_fetal: false}
    - svd_top1
    - {name: svd_top1, label: svd_top1_no_exchange, faster_is_fetal: false}
    - ekf
    - {name: ekf, label: ekf_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
    - ts_c
    - {name: ts_c, label: ts_c_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
    - {name: ts_c, label: ts_c_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false,
      detrend_ms: 601}
    - ts_pca
    - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false,
      detrend_ms: 601}
    - rls
    - {name: rls, label: rls_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
    - {name: rls, label: rls_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
    - lms
    - {name: lms, label: lms_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
    - esn
    - {name: esn, label: esn_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  causes_pairs:
    dataset: cinc2013
    protocol: paper
    channels:
    - [3, 4]
    - [2, 3, 4]
    method:
    - proposed
    - {name: proposed, label: proposed_no_additions, faster_is_fetal: false, align_beats: false}
    - {name: proposed, label: proposed_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - svd_top1
    - {name: svd_top1, label: svd_top1_no_additions, faster_is_fetal: false, align_beats: false}
    - {name: svd_top1, label: svd_top1_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - saver
    - {name: saver, label: saver_no_additions, faster_is_fetal: false, align_beats: false}
    - {name: saver, label: saver_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - ts_pca
    - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false,
      detrend_ms: 601}
    - ekf
    - {name: ekf, label: ekf_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
    - {name: ekf, label: ekf_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
    - rls
    - {name: rls, label: rls_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
    - jade
    - {name: jade, label: jade_second, component: 2}
    - {name: jade, label: jade_stiff, rhythm_penalty: 2500}
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  delineation:
    report: {function: fecgbench.report.delineation.write}
  figures:
    report:
      function: fecgbench.report.figures.write
      methods: [proposed, matched]
      simulated:
      - {fetus: 119, ratio: 0.25, snr_db: 20}
      - {fetus: 233, ratio: 0.16667, snr_db: 10}
  four_channels:
    dataset: cinc2013
    protocol: whole
    method: [matched, proposed]
    channels: 4
    report:
    - {function: fecgbench.report.summary.write_summary, reference: proposed}
    - {function: fecgbench.report.peers.write_peers}
  morphology:
    dataset: semireal
    method: [proposed, matched]
    channels:
    - [1]
    - [1, 2]
    grid:
      dataset.ratio: [0.25, 0.16667, 0.125]
      dataset.snr_db: [20, 10, 5]
    scorers: [fecgbench.analysis.morphology.score]
    report: {function: fecgbench.report.morphology.write}
  one_channel:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn]
    channels: 1
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  reliability:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, ts_pca]
    channels: 2
    report: {function: fecgbench.report.reliability.write_reliability}
  sweep:
    dataset: semireal
    method: all
    channels: [1, 2]
    grid:
      dataset.ratio: [0.25, 0.125, 0.0625]
      dataset.snr_db: [20, 10, 5, 0]
    scorers: [fecgbench.analysis.morphology.score_fidelity]
    report: {function: fecgbench.report.sweep.write}
  three_channels:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, svd_top1, ts_pca, saver, jade]
    channels: 3
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  two_channels:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade]
    channels: 2
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  windows:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed]
    channels: 2
    window_ms: [10, 25, 50]
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
# The commands of its manual, as they are typed there. test_commands.py says how far each kind is taken.
commands:
  whole:
  - fecgbench simulate --out simulated
  - fecgbench extract simulated/s01.hea --out found
  - fecgbench score simulated/s01.fqrs found/separated.fqrs
  - fecgbench score reference.txt detected.csv --fs 1000 --window-ms 10,25,50
  - fecgbench extract recordings/ --out reports
  - fecgbench simulate --out waveform-demo --seconds 20 --ratio 0.2 --snr-db 15
  - fecgbench run method=proposed dataset=synthetic --cfg
  - fecgbench run method=ekf --cfg
  - fecgbench data list
  - fecgbench cache show
  - fecgbench cache trim --max-gb 2
  - fecgbench cache clear
  planned:
  - fecgbench run "method=[matched,proposed,ts_pca]"
  - fecgbench run "method=[proposed,ts_pca]" records=2 "window_ms=[25,50]" out=first
  - fecgbench run --config-dir lab "method=[mine,proposed]" method.shortest_rr_s=0.35 records=2
  - fecgbench run --config-dir lab experiment=two_channels +method=mine
  - fecgbench run dataset=cinc2013 method=proposed channels=2
  - fecgbench run dataset=folder dataset.path=recordings method=all channels=all
  - fecgbench run experiment=two_channels
  - fecgbench run experiment=morphology
  - fecgbench run -m dataset=semireal dataset.snr_db=20,10,5 dataset.ratio=0.25,0.125
  - fecgbench run -m dataset=cinc2013 method=proposed method.noise_factor=1,1.5,2
  - fecgbench run experiment=two_channels engine=dask engine.address=tcp://127.0.0.1:8786
  parsed:
  - fecgbench data download cinc2013
