# What this release documented or shipped beyond the ones before. Entries are never removed or changed.
# An argument that ends in = had a default, and those after * could only be given by name.
names:
  fecgbench.Extraction: [fetal_beats, maternal_beats=, fetal_ecg=, maternal_ecg=, weights=, confidence=, fetal_detected=,
    alternative_beats=, twin_beats=, twin_confidence=, fetal_probability=, cannot_tell=]
  fecgbench.analyse: [recording, '*', method=, params=, channels=, fs=, beats=, jobs=]
  fecgbench.ctg: [bpm, fs=]
  fecgbench.datasets.silesia_b2.SilesiaB2: [data_dir=]
  fecgbench.datasets.transplant.Transplant: [rhythm=, size=, p_wave=, t_wave=, turn_deg=, twin=, seconds=, seed=,
    data_dir=, shape_change=]
  fecgbench.read: [path, fs=, '*', abdominal=]
  fecgbench.report.ablation.write: [table, folder]
  fecgbench.report.figures.write: [folder, methods, simulated, data_dir=, sinus_methods=]
  fecgbench.report.leaderboard.write: [table, folder, version=, stored=, show=]
  fecgbench.report.leakage.write_leakage: [table, folder, reference=, show=]
  fecgbench.report.paper.write: [table, folder, show=]
  fecgbench.report.peers.write_peers: [table, folder, data_dir=, show=]
  fecgbench.report.summary.write_summary: [table, folder, reference=, in_sample=, drawer=, family=, writes=,
    prints=, show=]
  fecgbench.report.sweep.write: [table, folder, show=]
  fecgbench.report.trade_off.write: [table, folder]
  fecgbench.report.waveform.write: [table, folder]
flags:
  extract: [--join, --beats]
  ui: [--uri, --port]
  verify: [--seed, --no-rerun]
methods:
  varanini: [median_beat]
  power_mf: [median_beat]
  deflation: [median_beat]
choices:
  dataset:
    silesia_b2: [name, _target_, citation]
  method:
    deflation: [name, citation]
    ekf: [name, citation]
    eoptshrink: [name, citation]
    esn: [name, citation]
    jade: [name, citation]
    lms: [name, citation]
    matched: [name, citation]
    power_mf: [name, citation]
    proposed: [name, citation]
    rls: [name, citation]
    saver: [name, citation]
    stream: [name, citation]
    su_wu: [name, citation]
    svd_top1: [name, citation]
    ts_c: [name, citation]
    ts_pca: [name, citation]
    varanini: [name, citation]
config: {}
experiments:
  ablation:
    dataset: cinc2013
    protocol: paper
    channels: 1
    method:
    - matched
    - {name: matched, label: mother_varies=false, mother_varies: false}
    - {name: matched, label: colour_noise=false, colour_noise: false}
    - {name: matched, label: track_noise=false, track_noise: false}
    - {name: matched, label: rounds=0, rounds: 0}
    report: {function: fecgbench.report.ablation.write}
  ablation_rhythms:
    dataset: {name: semireal, fetus: arrhythmic, ratio: 0.16667, snr_db: 10}
    channels: 2
    method:
    - matched
    - {name: matched, label: irregular_rhythm=false, irregular_rhythm: false}
    - {name: matched, label: other_shapes=false, other_shapes: false}
    - {name: matched, label: refit_mother=false, refit_mother: false}
    - proposed
    report: {function: fecgbench.report.ablation.write}
  adfecgdb:
    dataset: adfecgdb
    protocol: whole
    method: [matched, proposed]
    grid:
      channels: [2, 4]
    report:
      function: fecgbench.report.summary.write_summary
      reference: proposed
      writes: [overview]
      prints: overview
  arrhythmia:
    dataset: nifeadb
    report:
      function: fecgbench.report.arrhythmia.write
      methods:
      - {name: proposed, nonlocal_neighbours: 40}
      - matched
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
    report:
      function: fecgbench.report.summary.write_summary
      reference: proposed
      family: [proposed_one_pass]
      writes: [overview, paired]
      prints: overview
  causes_pairs:
    dataset: cinc2013
    protocol: paper
    channels: [3, 4]
    method:
    - proposed
    - {name: proposed, label: proposed_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - svd_top1
    - {name: svd_top1, label: svd_top1_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - saver
    - {name: saver, label: saver_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
    - ts_pca
    - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false,
      detrend_ms: 601}
    - ekf
    - {name: ekf, label: ekf_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false,
      detrend_ms: 601}
    - rls
    - {name: rls, label: rls_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
    - jade
    - {name: jade, label: jade_shared_tracker, curve_penalty: 10, rhythm_penalty: 50}
    - {name: jade, label: jade_second, curve_penalty: 10, rhythm_penalty: 50, component: 2}
    report:
      function: fecgbench.report.summary.write_summary
      writes: [overview]
      prints: overview
  demo:
    dataset: synthetic
    method: [proposed, svd_top1, ts_pca, ts_c, matched]
    channels: [1, 4]
    report:
      function: fecgbench.report.summary.write_summary
      writes: [overview, table, boxplots]
      prints: overview
    out: outputs/${now:%Y-%m-%d_%H-%M-%S}_demo
  fetal_size:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 22
    channels: [1, 4]
    method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, jade, saver, su_wu, varanini,
      power_mf, deflation, eoptshrink, unet]
    grid:
      dataset.size: [0, 0.25, 0.5, 1]
    report: {function: fecgbench.report.fetal_size.write}
  figures:
    report:
      function: fecgbench.report.figures.write
      methods: [proposed, matched]
      sinus_methods:
      - proposed
      - {name: proposed, nonlocal_neighbours: 40}
      - matched
      simulated:
      - {fetus: 119, ratio: 0.25, snr_db: 20}
      - {fetus: 233, ratio: 0.16667, snr_db: 10}
  four_channels:
    dataset: cinc2013
    protocol: whole
    method: [matched, proposed, varanini, power_mf]
    channels: 4
    report:
    - function: fecgbench.report.summary.write_summary
      reference: proposed
      writes: [overview, events]
      prints: overview
    - {function: fecgbench.report.peers.write_peers}
  held_out:
    dataset: silesia_b2
    protocol: whole
    parts:
      one_channel:
        method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink, varanini,
          power_mf, unet]
      two_channels:
        method: [all, unet]
      four_channels:
        method: [all, unet]
    report: {function: fecgbench.report.leaderboard.write, version: 2}
  leaderboard:
    parts:
      waveform: {}
      rhythms: {}
      fetal_size:
        grid:
          dataset.size: [0, 1]
      one_channel:
        method: [matched, stream, proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink, varanini,
          power_mf, unet]
      two_channels:
        method: [all, unet]
      four_channels:
        method: [all, unet]
        protocol: paper
    report: {function: fecgbench.report.leaderboard.write, version: 2}
  morphology:
    dataset: semireal
    method:
    - proposed
    - {name: proposed, label: proposed(nonlocal_neighbours=40), nonlocal_neighbours: 40}
    - matched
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
    method: [proposed, su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn]
    channels: 1
    report:
      function: fecgbench.report.summary.write_summary
      reference: proposed
      family: [su_wu, svd_top1, ts_c, ts_pca, ekf, rls, lms, esn]
      writes: [table, comparison, overview, paired, boxplots]
      prints: comparison
  paper:
    parts:
      two_channels: {}
      three_channels: {}
      one_channel: {}
      windows: {}
    report: {function: fecgbench.report.paper.write}
  reliability:
    dataset: cinc2013
    protocol: paper
    method: [matched, stream, unet]
    channels: 2
    report: {function: fecgbench.report.reliability.write_reliability}
  rhythms:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 22
    channels: [1, 4]
    method:
    - matched
    - stream
    - proposed
    - svd_top1
    - ts_pca
    - ts_c
    - lms
    - rls
    - esn
    - ekf
    - jade
    - saver
    - su_wu
    - varanini
    - power_mf
    - deflation
    - eoptshrink
    - unet
    - {name: proposed, label: proposed(rhythm_penalty=10), rhythm_penalty: 10}
    - {name: power_mf, label: power_mf(shortest_interval_ms=250), shortest_interval_ms: 250}
    grid:
      dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped, run, deceleration, two_to_one,
        complete_block]
    report: {function: fecgbench.report.rhythms.write}
  scalp:
    report:
      function: fecgbench.report.scalp.write
      methods:
      - matched
      - proposed
      - {name: proposed, nonlocal_neighbours: 40}
      - {name: varanini, median_beat: true}
      - ts_c
  sweep:
    dataset: semireal
    method: [matched, proposed, svd_top1, ts_pca, saver]
    channels: [1, 2]
    grid:
      dataset.ratio: [0.25, 0.125, 0.0625]
      dataset.snr_db: [20, 10, 5, 0]
    scorers: [fecgbench.analysis.morphology.score_fidelity]
    report: {function: fecgbench.report.sweep.write}
  three_channels:
    dataset: cinc2013
    protocol: paper
    method: [proposed, svd_top1, ts_pca, saver, jade]
    channels: 3
    report:
      function: fecgbench.report.summary.write_summary
      reference: proposed
      family: [svd_top1, ts_pca, saver, jade]
      writes: [table, comparison, overview, paired, boxplots]
      prints: comparison
  trade_off:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 22
    channels: [1, 4]
    method:
    - matched
    - proposed
    - {name: proposed, label: proposed(rhythm_penalty=20), rhythm_penalty: 20}
    - {name: proposed, label: proposed(rhythm_penalty=10), rhythm_penalty: 10}
    - {name: proposed, label: proposed(rhythm_penalty=3), rhythm_penalty: 3}
    - power_mf
    - {name: power_mf, label: power_mf(shortest_interval_ms=290), shortest_interval_ms: 290}
    - {name: power_mf, label: power_mf(shortest_interval_ms=250), shortest_interval_ms: 250}
    - {name: power_mf, label: power_mf(shortest_interval_ms=210), shortest_interval_ms: 210}
    grid:
      dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped]
    report: {function: fecgbench.report.trade_off.write}
  two_channels:
    dataset: cinc2013
    protocol: paper
    method: [proposed, svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade]
    channels: 2
    report:
      function: fecgbench.report.summary.write_summary
      reference: proposed
      family: [svd_top1, ts_pca, ekf, saver, rls, lms, esn, jade]
      writes: [table, comparison, overview, paired, boxplots]
      prints: comparison
  waveform:
    dataset: {name: transplant, seconds: 30}
    protocol: paper
    records: 22
    channels: [1, 4]
    method:
    - matched
    - stream
    - proposed
    - svd_top1
    - ts_pca
    - ts_c
    - lms
    - rls
    - esn
    - ekf
    - jade
    - saver
    - su_wu
    - varanini
    - power_mf
    - deflation
    - eoptshrink
    - {name: proposed, label: proposed(nonlocal_neighbours=40), nonlocal_neighbours: 40}
    - {name: varanini, label: varanini(median_beat=true), median_beat: true}
    - {name: power_mf, label: power_mf(median_beat=true), median_beat: true}
    grid:
      dataset.shape_change: [0, 1]
    scorers: [fecgbench.analysis.morphology.score_fidelity]
    report: {function: fecgbench.report.waveform.write}
  waves:
    dataset: transplant
    records: 22
    method: matched
    channels:
    - [1, 4]
    - [1, 2, 3, 4]
    grid:
      dataset.p_wave: [0.08, 0]
      dataset.t_wave: [0.12, 0]
    scorers: [fecgbench.analysis.morphology.score_intervals]
    report: {function: fecgbench.report.waves.write}
  windows:
    dataset: cinc2013
    protocol: paper
    method: proposed
    channels: 2
    window_ms: [10, 25, 50]
    report:
      function: fecgbench.report.summary.write_summary
      writes: [table, comparison]
      prints: comparison
commands:
  whole:
  - fecgbench simulate --out simulated
  - fecgbench extract simulated/s01.hea --beats simulated/s01.fqrs --out given
  - fecgbench extract r01.edf --beats r01_fqrs.csv --out corrected
  - fecgbench extract a.txt b.txt c.txt --join --fs 1000 --out result
  planned:
  - fecgbench run experiment=paper
  - fecgbench run "dataset.snr_db=[20,10,5]" "dataset.ratio=[0.2,0.07]" "method=[proposed,matched]"
  - fecgbench run experiment=leaderboard method=mine.py:detect
  - fecgbench run "method=[mine.py:detect,proposed]" method.low_hz=15
  - fecgbench run "method=[mine.py:detect,ts_c]" "channels=[1,4]" records=2
  - fecgbench run experiment=two_channels +method=mine.py:detect
  - fecgbench run experiment=held_out dataset=silesia dataset.part=B2 dataset.path=FOLDER
  - fecgbench run "method=[proposed,ts_pca]" records=2 "channels=[1,4]" out=first
  - fecgbench run dataset=semireal "dataset.snr_db=[20,10,5]" "dataset.ratio=[1/6,0.07]"
  - fecgbench run -m method=proposed method.noise_factor=1,1.5,2 channels=1,2
  - fecgbench run dataset=transplant dataset.rhythm=dropped records=22 "method=[matched,proposed]"
  - fecgbench run "method=[proposed,ts_pca,matched]" "dataset.snr_db=[20,10,5,0]" "dataset.ratio=[0.2,0.07]"
    "channels=[1,4]"
  parsed:
  - fecgbench ui
  - fecgbench verify --seed 1
# Digests of public data, which a user's config.yaml and a clone's results/data hold.
digests:
  a01: 8f2df02d3615cab331c978e32a0a3861e415eed3229e9d471c299d228bc2c383
  adfecgdb: {format_version: 2, files: 10, sha256: 6a7996c406ef04d4e30ad11f66bab204918c598c099fe6d2f21c391e52a8c5df}
