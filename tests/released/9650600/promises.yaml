# What this release documented or shipped beyond the one before. Entries are never removed or changed.
# An argument that ends in = had a default, and those after * could only be given by name.
names:
  fecgbench.Case: [name, subject, recording, fetal_beats=, maternal_beats=, fetal_ecg=, maternal_ecg=, unlabelled_s=,
    twin_beats=]
  fecgbench.Extraction: [fetal_beats, maternal_beats=, fetal_ecg=, maternal_ecg=, weights=, confidence=, fetal_detected=,
    alternative_beats=, twin_beats=, twin_confidence=]
  fecgbench.Stream: [fs, channels=]
  fecgbench.Stream.close: [self]
  fecgbench.Stream.push: [self, samples]
  fecgbench.analyse: [recording, '*', method=, params=, channels=, fs=, jobs=]
  fecgbench.analysis.morphology.score_intervals: [case, channels, extraction]
  fecgbench.cases: [dataset, '*', records=, protocol=, data_dir=, config_dir=]
  fecgbench.datasets.silesia.Silesia: [path=, part=, verified_only=, data_dir=]
  fecgbench.datasets.transplant.Transplant: [rhythm=, size=, p_wave=, t_wave=, turn_deg=, twin=, seconds=, seed=,
    data_dir=]
  fecgbench.extract: [signals, fs, method=, params=, '*', chest=]
  fecgbench.methods.learned.unet.UNet: [steps=, learning_rate=, seed=]
  fecgbench.report.fetal_size.write: [table, folder]
  fecgbench.report.leaderboard.write: [table, folder]
  fecgbench.report.leakage.write_leakage: [table, folder, reference=]
  fecgbench.report.rhythms.write: [table, folder]
  fecgbench.report.scalp.write: [folder, methods, minutes=, data_dir=]
  fecgbench.report.summary.write_summary: [table, folder, reference=, in_sample=, drawer=]
  fecgbench.report.waves.write: [table, folder]
  fecgbench.run: ['*', config_dir=, grid=]
  fecgbench.score: [reference, detected, fs=, '*', window_ms=, unit=, reference_unit=, detected_unit=]
  fecgbench.values.Case: [name, subject, recording, fetal_beats=, maternal_beats=, fetal_ecg=, maternal_ecg=, unlabelled_s=,
    twin_beats=]
flags:
  extract: [--jobs]
  run: [--config-path, -cp, --config-name, -cn, -c, --package, -p]
methods:
  matched: [twins]
  eoptshrink: [low_pass_hz, mains_hz, baseline_ms, detrend_ms, maternal_bpm, fetal_bpm, curve_penalty, rhythm_penalty,
    voters, align_beats, faster_is_fetal, second_pass, loss]
  varanini: [baseline_hz, upsampling, rank, seed]
  power_mf: [baseline_hz, upsampling, rank, seed, shortest_interval_ms]
  deflation: [baseline_hz, upsampling, rank, seed, passes]
  stream: []
choices:
  dataset:
    silesia: [name, _target_, citation]
    transplant: [name, _target_, citation]
  engine:
    debug: [name, workers]
  method:
    unet: [name, function, citation, train_on, train_channels]
config:
  mlflow: {log_page: true, wait_s: 30}
experiments:
  fetal_size:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 24
    channels: [1, 4]
    method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu, varanini,
      power_mf, deflation, eoptshrink, unet]
    grid:
      dataset.size: [0, 0.25, 0.5, 1, 2]
    scorers: [fecgbench.analysis.morphology.score_fidelity]
    report: {function: fecgbench.report.fetal_size.write}
  four_channels:
    dataset: cinc2013
    protocol: whole
    method: [matched, proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade, ts_c, su_wu, varanini, power_mf,
      deflation, eoptshrink, unet, stream]
    channels: 4
    report:
    - {function: fecgbench.report.summary.write_summary, reference: proposed}
    - {function: fecgbench.report.peers.write_peers}
  leaderboard:
    parts:
      one_channel: {}
      two_channels: {}
      four_channels: {protocol: paper}
      fetal_size: {}
      rhythms: {}
    report: {function: fecgbench.report.leaderboard.write}
  leakage:
    dataset: cinc2013
    protocol: paper
    method:
    - {name: unet, label: unet by subject}
    - {name: unet, label: unet by record, fold_by: record}
    - name: unet
      label: unet on simulation
      train_on: {name: synthetic, records: 200, seconds: 20, seed: 1}
    - ts_c
    channels:
    - [1]
    - [2]
    - [3]
    - [4]
    - [1, 2, 3, 4]
    report: {function: fecgbench.report.leakage.write_leakage, reference: unet by subject}
  one_channel:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn, varanini, power_mf, eoptshrink,
      unet, stream]
    channels: 1
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  rhythms:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 24
    channels: [1, 4]
    method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu, varanini,
      power_mf, deflation, eoptshrink, unet]
    grid:
      dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped, run, two_to_one, complete_block, deceleration]
    report: {function: fecgbench.report.rhythms.write}
  scalp:
    report:
      function: fecgbench.report.scalp.write
      methods: [matched, proposed, su_wu, varanini, power_mf, eoptshrink, ts_c, ts_pca, svd_top1, ekf, lms, jade]
  sweep:
    dataset: semireal
    method: [matched, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu]
    channels: [1, 2]
    grid:
      dataset.ratio: [0.25, 0.125, 0.0625]
      dataset.snr_db: [20, 10, 5, 0]
    scorers: [fecgbench.analysis.morphology.score_fidelity]
    report: {function: fecgbench.report.sweep.write}
  two_channels:
    dataset: cinc2013
    protocol: paper
    method: [matched, proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade, ts_c, su_wu, varanini, power_mf,
      deflation, eoptshrink, unet, stream]
    channels: 2
    report: {function: fecgbench.report.summary.write_summary, reference: proposed}
  waves:
    dataset: transplant
    method: matched
    channels:
    - [1, 4]
    - [1, 2, 3, 4]
    grid:
      dataset.p_wave: [0.08, 0]
      dataset.t_wave: [0.12, 0]
    scorers: [fecgbench.analysis.morphology.score_intervals]
    report: {function: fecgbench.report.waves.write}
commands:
  whole:
  - fecgbench simulate --out short --seconds 20
  - fecgbench simulate --out live --seconds 12
  - fecgbench run experiment=windows dataset=synthetic '~method=matched' 'out=runs/${dataset.name}' --cfg job -p out
  - fecgbench run --config-dir lab method=mine "records=[s02]" "channels=[1,4]" engine=debug
  planned:
  - fecgbench run experiment=leaderboard
  - fecgbench run experiment=leaderboard records=2
  - fecgbench run --config-dir lab experiment=leaderboard +method=mine
  - fecgbench run dataset=silesia dataset.part=B2 method=matched channels=all
  - fecgbench run dataset=cinc2013 method=unet channels=1
  - fecgbench run experiment=three_channels
  - fecgbench run experiment=one_channel
  - fecgbench run experiment=windows
  - fecgbench run dataset=transplant dataset.rhythm=dropped records=24 "method=[matched,proposed]"
  - fecgbench run -m dataset=transplant dataset.turn_deg=0,45,90 channels=4
  - fecgbench run experiment=waves
  - fecgbench run experiment=scalp 'report.methods=[matched,esn]'
