# Written by `python tools/dvc_stages.py write`.
stages:
  data:
    foreach: [cinc2013, adfecgdb, nifeadb, ptbdb, mitdb, qtdb, silesia_b2]
    do:
      cmd: python tools/dvc_stages.py digest ${item}
      always_changed: true
      outs:
      - results/data/${item}.json: {cache: false, persist: true}
  ablation:
    cmd: fecgbench run experiment=ablation
    deps: [experiments/ablation.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/ablation: {cache: false}
  ablation_rhythms:
    cmd: fecgbench run experiment=ablation_rhythms
    deps: [experiments/ablation_rhythms.yaml, results/data/ptbdb.json, results/data/mitdb.json, conf,
      fecgbench/analysis, fecgbench/bench, fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods,
      fecgbench/report, fecgbench/values.py]
    outs:
    - results/ablation_rhythms: {cache: false}
  adfecgdb:
    cmd: fecgbench run experiment=adfecgdb
    deps: [experiments/adfecgdb.yaml, results/data/adfecgdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/adfecgdb: {cache: false}
  arrhythmia:
    cmd: fecgbench run experiment=arrhythmia
    deps: [experiments/arrhythmia.yaml, results/data/nifeadb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/arrhythmia: {cache: false}
  authors:
    cmd: fecgbench run experiment=authors
    deps: [experiments/authors.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/authors: {cache: false}
  cancellers:
    cmd: fecgbench run experiment=cancellers
    deps: [experiments/cancellers.yaml, results/data/ptbdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/cancellers: {cache: false}
  causes:
    cmd: fecgbench run experiment=causes
    deps: [experiments/causes.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/causes: {cache: false}
  causes_pairs:
    cmd: fecgbench run experiment=causes_pairs
    deps: [experiments/causes_pairs.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/causes_pairs: {cache: false}
  delineation:
    cmd: fecgbench run experiment=delineation
    deps: [experiments/delineation.yaml, results/data/qtdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/delineation: {cache: false}
  fetal_size:
    cmd: fecgbench run experiment=fetal_size
    deps: [experiments/fetal_size.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/fetal_size: {cache: false}
  figures:
    cmd: fecgbench run experiment=figures
    deps: [experiments/figures.yaml, results/data/cinc2013.json, results/data/ptbdb.json, results/data/mitdb.json,
      conf, fecgbench/analysis, fecgbench/bench, fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods,
      fecgbench/report, fecgbench/values.py]
    outs:
    - results/figures: {cache: false}
  four_channels:
    cmd: fecgbench run experiment=four_channels
    deps: [experiments/four_channels.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/four_channels: {cache: false}
  heart_block:
    cmd: fecgbench run experiment=heart_block
    deps: [experiments/heart_block.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/heart_block: {cache: false}
  held_out:
    cmd: fecgbench run experiment=held_out
    deps: [experiments/held_out.yaml, experiments/one_channel.yaml, experiments/two_channels.yaml, experiments/four_channels.yaml,
      results/data/cinc2013.json, results/data/silesia_b2.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/held_out: {cache: false}
  leaderboard:
    cmd: fecgbench run experiment=leaderboard
    deps: [experiments/leaderboard.yaml, experiments/waveform.yaml, experiments/rhythms.yaml, experiments/heart_block.yaml,
      experiments/fetal_size.yaml, experiments/one_channel.yaml, experiments/two_channels.yaml, experiments/four_channels.yaml,
      results/held_out/scores.csv, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/leaderboard: {cache: false}
  leakage:
    cmd: fecgbench run experiment=leakage
    deps: [experiments/leakage.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/leakage: {cache: false}
  morphology:
    cmd: fecgbench run experiment=morphology
    deps: [experiments/morphology.yaml, results/data/ptbdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/morphology: {cache: false}
  one_channel:
    cmd: fecgbench run experiment=one_channel
    deps: [experiments/one_channel.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/one_channel: {cache: false}
  paper:
    cmd: fecgbench run experiment=paper
    deps: [experiments/paper.yaml, experiments/two_channels.yaml, experiments/three_channels.yaml, experiments/one_channel.yaml,
      experiments/windows.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/paper: {cache: false}
  reliability:
    cmd: fecgbench run experiment=reliability
    deps: [experiments/reliability.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/reliability: {cache: false}
  rhythms:
    cmd: fecgbench run experiment=rhythms
    deps: [experiments/rhythms.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/rhythms: {cache: false}
  scalp:
    cmd: fecgbench run experiment=scalp
    deps: [experiments/scalp.yaml, results/data/adfecgdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/scalp: {cache: false}
  stages:
    cmd: fecgbench run experiment=stages
    deps: [experiments/stages.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/stages: {cache: false}
  sweep:
    cmd: fecgbench run experiment=sweep
    deps: [experiments/sweep.yaml, results/data/ptbdb.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/sweep: {cache: false}
  three_channels:
    cmd: fecgbench run experiment=three_channels
    deps: [experiments/three_channels.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/three_channels: {cache: false}
  trade_off:
    cmd: fecgbench run experiment=trade_off
    deps: [experiments/trade_off.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/trade_off: {cache: false}
  tuned:
    cmd: fecgbench run experiment=tuned
    deps: [experiments/tuned.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/tuned: {cache: false}
  two_channels:
    cmd: fecgbench run experiment=two_channels
    deps: [experiments/two_channels.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/two_channels: {cache: false}
  waveform:
    cmd: fecgbench run experiment=waveform
    deps: [experiments/waveform.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/waveform: {cache: false}
  waves:
    cmd: fecgbench run experiment=waves
    deps: [experiments/waves.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/waves: {cache: false}
  windows:
    cmd: fecgbench run experiment=windows
    deps: [experiments/windows.yaml, results/data/cinc2013.json, conf, fecgbench/analysis, fecgbench/bench,
      fecgbench/datasets, fecgbench/dsp, fecgbench/io, fecgbench/methods, fecgbench/report, fecgbench/values.py]
    outs:
    - results/windows: {cache: false}
metrics: [results/ablation/metrics.json, results/ablation_rhythms/metrics.json, results/adfecgdb/metrics.json,
  results/arrhythmia/metrics.json, results/authors/metrics.json, results/cancellers/metrics.json, results/causes/metrics.json,
  results/causes_pairs/metrics.json, results/delineation/metrics.json, results/fetal_size/metrics.json,
  results/figures/metrics.json, results/four_channels/metrics.json, results/heart_block/metrics.json,
  results/held_out/metrics.json, results/leaderboard/metrics.json, results/leakage/metrics.json, results/morphology/metrics.json,
  results/one_channel/metrics.json, results/paper/metrics.json, results/reliability/metrics.json, results/rhythms/metrics.json,
  results/scalp/metrics.json, results/stages/metrics.json, results/sweep/metrics.json, results/three_channels/metrics.json,
  results/trade_off/metrics.json, results/tuned/metrics.json, results/two_channels/metrics.json, results/waveform/metrics.json,
  results/waves/metrics.json, results/windows/metrics.json]
