# Written by `python tools/dvc_stages.py write`. A stage depends on the code that it imports.
stages:
  data:
    foreach: [cinc2013, adfecgdb, nifeadb, ptbdb, mitdb, nstdb, qtdb, peers]
    do:
      cmd: python tools/dvc_stages.py digest ${item}
      always_changed: true
      outs:
      - results/data/${item}.json: {cache: false, persist: true}
  ablation:
    cmd: fecgbench run experiment=ablation
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp/compiled.py,
      fecgbench/dsp/cycles.py, fecgbench/dsp/sampling.py, fecgbench/errors.py, fecgbench/files.py,
      fecgbench/io/beats, fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/plots/boxplots.py,
      fecgbench/report/plots/style.py, fecgbench/report/summary.py, fecgbench/report/tables,
      fecgbench/values.py]
    params:
    - {experiments/ablation.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    outs:
    - results/ablation: {cache: false}
  ablation_rhythms:
    cmd: fecgbench run experiment=ablation_rhythms
    deps: [results/data/ptbdb.json, results/data/mitdb.json, results/data/nstdb.json,
      fecgbench/__init__.py, fecgbench/analysis/scores, fecgbench/bench, fecgbench/bench/settings,
      fecgbench/bench/work, fecgbench/datasets/base.py, fecgbench/datasets/semireal.py,
      fecgbench/datasets/simulation/donors.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/pipeline/beat_tracking.py,
      fecgbench/methods/paper/pipeline/bsqi.py, fecgbench/methods/paper/pipeline/combinations.py,
      fecgbench/methods/paper/pipeline/deshape.py, fecgbench/methods/paper/pipeline/fusion.py,
      fecgbench/methods/paper/pipeline/params.py, fecgbench/methods/paper/pipeline/passes.py,
      fecgbench/methods/paper/pipeline/steps.py, fecgbench/methods/paper/proposed.py,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/plots/boxplots.py,
      fecgbench/report/plots/style.py, fecgbench/report/summary.py, fecgbench/report/tables,
      fecgbench/values.py]
    params:
    - {experiments/ablation_rhythms.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/semireal.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    outs:
    - results/ablation_rhythms: {cache: false}
  adfecgdb:
    cmd: fecgbench run experiment=adfecgdb
    deps: [results/data/adfecgdb.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/adfecgdb.py,
      fecgbench/datasets/base.py, fecgbench/datasets/leads.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/channels.py, fecgbench/io/formats.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text,
      fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/pipeline/beat_tracking.py, fecgbench/methods/paper/pipeline/bsqi.py,
      fecgbench/methods/paper/pipeline/combinations.py, fecgbench/methods/paper/pipeline/deshape.py,
      fecgbench/methods/paper/pipeline/fusion.py, fecgbench/methods/paper/pipeline/params.py,
      fecgbench/methods/paper/pipeline/passes.py, fecgbench/methods/paper/pipeline/steps.py,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/preparation.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py, fecgbench/report/summary.py,
      fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/adfecgdb.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/adfecgdb.yaml: null}
    - {conf/protocol/whole.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    outs:
    - results/adfecgdb: {cache: false}
  arrhythmia:
    cmd: fecgbench run experiment=arrhythmia
    deps: [results/data/nifeadb.json, fecgbench/__init__.py, fecgbench/analysis/scores/beats.py,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/leads.py, fecgbench/datasets/nifeadb.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/channels.py, fecgbench/io/formats.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text,
      fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/pipeline/beat_tracking.py, fecgbench/methods/paper/pipeline/bsqi.py,
      fecgbench/methods/paper/pipeline/combinations.py, fecgbench/methods/paper/pipeline/deshape.py,
      fecgbench/methods/paper/pipeline/fusion.py, fecgbench/methods/paper/pipeline/params.py,
      fecgbench/methods/paper/pipeline/passes.py, fecgbench/methods/paper/pipeline/steps.py,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/preparation.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/arrhythmia.py, fecgbench/report/plots/strips.py, fecgbench/report/plots/style.py,
      fecgbench/report/plots/waveforms.py, fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py,
      fecgbench/report/tables/sheet.py, fecgbench/values.py]
    params:
    - {experiments/arrhythmia.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/nifeadb.yaml: null}
    outs:
    - results/arrhythmia: {cache: false}
  causes:
    cmd: fecgbench run experiment=causes
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched/fetus/confidence.py,
      fecgbench/methods/matched/fetus/heart.py, fecgbench/methods/matched/fetus/hypotheses.py,
      fecgbench/methods/matched/fetus/locking.py, fecgbench/methods/matched/fetus/shapes.py,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/paper/ekf.py,
      fecgbench/methods/paper/esn.py, fecgbench/methods/paper/kernels/adaptive.py,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/gaussian_beat.py,
      fecgbench/methods/paper/kernels/kalman.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/reservoir.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/lms.py, fecgbench/methods/paper/pipeline, fecgbench/methods/paper/proposed.py,
      fecgbench/methods/paper/rls.py, fecgbench/methods/paper/su_wu.py, fecgbench/methods/paper/svd_top1.py,
      fecgbench/methods/paper/ts_c.py, fecgbench/methods/paper/ts_pca.py, fecgbench/methods/preparation.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py,
      fecgbench/report/summary.py, fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/causes.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/su_wu.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/ekf.yaml: null}
    - {conf/method/ts_c.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/rls.yaml: null}
    - {conf/method/lms.yaml: null}
    - {conf/method/esn.yaml: null}
    outs:
    - results/causes: {cache: false}
  causes_pairs:
    cmd: fecgbench run experiment=causes_pairs
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched/fetus/confidence.py,
      fecgbench/methods/matched/fetus/heart.py, fecgbench/methods/matched/fetus/hypotheses.py,
      fecgbench/methods/matched/fetus/locking.py, fecgbench/methods/matched/fetus/shapes.py,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/paper/ekf.py,
      fecgbench/methods/paper/jade.py, fecgbench/methods/paper/kernels/adaptive.py,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/diffusion.py,
      fecgbench/methods/paper/kernels/gaussian_beat.py, fecgbench/methods/paper/kernels/jade.py,
      fecgbench/methods/paper/kernels/kalman.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/pipeline,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/paper/rls.py, fecgbench/methods/paper/saver.py,
      fecgbench/methods/paper/su_wu.py, fecgbench/methods/paper/svd_top1.py, fecgbench/methods/paper/ts_pca.py,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/plots/boxplots.py,
      fecgbench/report/plots/style.py, fecgbench/report/summary.py, fecgbench/report/tables,
      fecgbench/values.py]
    params:
    - {experiments/causes_pairs.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/saver.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/ekf.yaml: null}
    - {conf/method/rls.yaml: null}
    - {conf/method/jade.yaml: null}
    outs:
    - results/causes_pairs: {cache: false}
  delineation:
    cmd: fecgbench run experiment=delineation
    deps: [results/data/qtdb.json, fecgbench/__init__.py, fecgbench/analysis/delineation.py,
      fecgbench/analysis/scores/beats.py, fecgbench/analysis/waves, fecgbench/bench,
      fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/qtdb.py, fecgbench/datasets/simulation/donors.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched/fetus/confidence.py,
      fecgbench/methods/matched/fetus/heart.py, fecgbench/methods/matched/fetus/hypotheses.py,
      fecgbench/methods/matched/fetus/locking.py, fecgbench/methods/matched/fetus/shapes.py,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/preparation.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/delineation.py, fecgbench/report/plots/style.py,
      fecgbench/report/plots/waveforms.py, fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py,
      fecgbench/report/tables/sheet.py, fecgbench/values.py]
    params:
    - {experiments/delineation.yaml: null}
    - {conf/config.yaml: null}
    outs:
    - results/delineation: {cache: false}
  figures:
    cmd: fecgbench run experiment=figures
    deps: [results/data/cinc2013.json, results/data/ptbdb.json, results/data/mitdb.json,
      results/data/nstdb.json, fecgbench/__init__.py, fecgbench/analysis/delineation.py,
      fecgbench/analysis/intervals.py, fecgbench/analysis/morphology.py, fecgbench/analysis/scores/beats.py,
      fecgbench/analysis/waves, fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work,
      fecgbench/datasets/base.py, fecgbench/datasets/cinc2013.py, fecgbench/datasets/semireal.py,
      fecgbench/datasets/simulation/donors.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/pipeline/beat_tracking.py,
      fecgbench/methods/paper/pipeline/bsqi.py, fecgbench/methods/paper/pipeline/combinations.py,
      fecgbench/methods/paper/pipeline/deshape.py, fecgbench/methods/paper/pipeline/fusion.py,
      fecgbench/methods/paper/pipeline/params.py, fecgbench/methods/paper/pipeline/passes.py,
      fecgbench/methods/paper/pipeline/steps.py, fecgbench/methods/paper/proposed.py,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/figures.py,
      fecgbench/report/plots/algorithm.py, fecgbench/report/plots/strips.py, fecgbench/report/plots/style.py,
      fecgbench/report/plots/waveforms.py, fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py,
      fecgbench/values.py]
    params:
    - {experiments/figures.yaml: null}
    - {conf/config.yaml: null}
    outs:
    - results/figures: {cache: false}
  four_channels:
    cmd: fecgbench run experiment=four_channels
    deps: [results/data/cinc2013.json, results/data/peers.json, fecgbench/__init__.py,
      fecgbench/analysis/scores, fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work,
      fecgbench/datasets/base.py, fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/pipeline/beat_tracking.py,
      fecgbench/methods/paper/pipeline/bsqi.py, fecgbench/methods/paper/pipeline/combinations.py,
      fecgbench/methods/paper/pipeline/deshape.py, fecgbench/methods/paper/pipeline/fusion.py,
      fecgbench/methods/paper/pipeline/params.py, fecgbench/methods/paper/pipeline/passes.py,
      fecgbench/methods/paper/pipeline/steps.py, fecgbench/methods/paper/proposed.py,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/peers.py,
      fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py, fecgbench/report/summary.py,
      fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/four_channels.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/whole.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    outs:
    - results/four_channels: {cache: false}
  morphology:
    cmd: fecgbench run experiment=morphology
    deps: [results/data/ptbdb.json, results/data/mitdb.json, results/data/nstdb.json,
      fecgbench/__init__.py, fecgbench/analysis/delineation.py, fecgbench/analysis/intervals.py,
      fecgbench/analysis/morphology.py, fecgbench/analysis/scores/beats.py, fecgbench/analysis/waves,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/semireal.py, fecgbench/datasets/simulation/donors.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/paper/kernels/decimation.py, fecgbench/methods/paper/kernels/nonlocal_median.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/pipeline/beat_tracking.py,
      fecgbench/methods/paper/pipeline/bsqi.py, fecgbench/methods/paper/pipeline/combinations.py,
      fecgbench/methods/paper/pipeline/deshape.py, fecgbench/methods/paper/pipeline/fusion.py,
      fecgbench/methods/paper/pipeline/params.py, fecgbench/methods/paper/pipeline/passes.py,
      fecgbench/methods/paper/pipeline/steps.py, fecgbench/methods/paper/proposed.py,
      fecgbench/methods/preparation.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/morphology.py,
      fecgbench/report/plots/morphology.py, fecgbench/report/plots/style.py, fecgbench/report/plots/waveforms.py,
      fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py, fecgbench/report/tables/sheet.py,
      fecgbench/values.py]
    params:
    - {experiments/morphology.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/semireal.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/matched.yaml: null}
    outs:
    - results/morphology: {cache: false}
  one_channel:
    cmd: fecgbench run experiment=one_channel
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/ekf.py, fecgbench/methods/paper/esn.py,
      fecgbench/methods/paper/kernels/adaptive.py, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/gaussian_beat.py, fecgbench/methods/paper/kernels/kalman.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/reservoir.py,
      fecgbench/methods/paper/kernels/shrinkage.py, fecgbench/methods/paper/lms.py,
      fecgbench/methods/paper/pipeline, fecgbench/methods/paper/proposed.py, fecgbench/methods/paper/rls.py,
      fecgbench/methods/paper/su_wu.py, fecgbench/methods/paper/svd_top1.py, fecgbench/methods/paper/ts_c.py,
      fecgbench/methods/paper/ts_pca.py, fecgbench/methods/preparation.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py, fecgbench/report/summary.py,
      fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/one_channel.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/su_wu.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/ts_c.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/ekf.yaml: null}
    - {conf/method/rls.yaml: null}
    - {conf/method/lms.yaml: null}
    - {conf/method/esn.yaml: null}
    outs:
    - results/one_channel: {cache: false}
  reliability:
    cmd: fecgbench run experiment=reliability
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores/beats.py,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/pipeline/beat_tracking.py, fecgbench/methods/paper/pipeline/bsqi.py,
      fecgbench/methods/paper/pipeline/combinations.py, fecgbench/methods/paper/pipeline/deshape.py,
      fecgbench/methods/paper/pipeline/fusion.py, fecgbench/methods/paper/pipeline/params.py,
      fecgbench/methods/paper/pipeline/passes.py, fecgbench/methods/paper/pipeline/steps.py,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/paper/ts_pca.py, fecgbench/methods/preparation.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/plots/reliability.py, fecgbench/report/plots/style.py,
      fecgbench/report/reliability.py, fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py,
      fecgbench/report/tables/sheet.py, fecgbench/values.py]
    params:
    - {experiments/reliability.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    outs:
    - results/reliability: {cache: false}
  sweep:
    cmd: fecgbench run experiment=sweep
    deps: [results/data/ptbdb.json, results/data/mitdb.json, results/data/nstdb.json,
      fecgbench/__init__.py, fecgbench/analysis/delineation.py, fecgbench/analysis/intervals.py,
      fecgbench/analysis/morphology.py, fecgbench/analysis/scores/beats.py, fecgbench/analysis/waves,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/semireal.py, fecgbench/datasets/simulation/donors.py, fecgbench/datasets/store/locations.py,
      fecgbench/dsp, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats,
      fecgbench/io/formats.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/signals, fecgbench/io/source.py, fecgbench/io/text, fecgbench/io/units.py,
      fecgbench/methods, fecgbench/methods/matched, fecgbench/methods/matched/fetus,
      fecgbench/methods/matched/mother, fecgbench/methods/matched/signal, fecgbench/methods/matched/waveform,
      fecgbench/methods/paper, fecgbench/methods/paper/kernels, fecgbench/methods/paper/pipeline,
      fecgbench/report/plots/style.py, fecgbench/report/plots/waveforms.py, fecgbench/report/sweep.py,
      fecgbench/report/tables/entries.py, fecgbench/report/tables/labels.py, fecgbench/report/tables/sheet.py,
      fecgbench/values.py]
    params:
    - {experiments/sweep.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/semireal.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/ts_c.yaml: null}
    - {conf/method/lms.yaml: null}
    - {conf/method/rls.yaml: null}
    - {conf/method/esn.yaml: null}
    - {conf/method/ekf.yaml: null}
    - {conf/method/jade.yaml: null}
    - {conf/method/saver.yaml: null}
    - {conf/method/su_wu.yaml: null}
    outs:
    - results/sweep: {cache: false}
  three_channels:
    cmd: fecgbench run experiment=three_channels
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/jade.py, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/diffusion.py, fecgbench/methods/paper/kernels/jade.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/pipeline/beat_tracking.py, fecgbench/methods/paper/pipeline/bsqi.py,
      fecgbench/methods/paper/pipeline/combinations.py, fecgbench/methods/paper/pipeline/deshape.py,
      fecgbench/methods/paper/pipeline/fusion.py, fecgbench/methods/paper/pipeline/params.py,
      fecgbench/methods/paper/pipeline/passes.py, fecgbench/methods/paper/pipeline/steps.py,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/paper/saver.py, fecgbench/methods/paper/su_wu.py,
      fecgbench/methods/paper/svd_top1.py, fecgbench/methods/paper/ts_pca.py, fecgbench/methods/preparation.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py,
      fecgbench/report/summary.py, fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/three_channels.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/saver.yaml: null}
    - {conf/method/jade.yaml: null}
    outs:
    - results/three_channels: {cache: false}
  two_channels:
    cmd: fecgbench run experiment=two_channels
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/ekf.py, fecgbench/methods/paper/esn.py,
      fecgbench/methods/paper/jade.py, fecgbench/methods/paper/kernels, fecgbench/methods/paper/lms.py,
      fecgbench/methods/paper/pipeline, fecgbench/methods/paper/proposed.py, fecgbench/methods/paper/rls.py,
      fecgbench/methods/paper/saver.py, fecgbench/methods/paper/su_wu.py, fecgbench/methods/paper/svd_top1.py,
      fecgbench/methods/paper/ts_pca.py, fecgbench/methods/preparation.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py, fecgbench/report/summary.py,
      fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/two_channels.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    - {conf/method/svd_top1.yaml: null}
    - {conf/method/ts_pca.yaml: null}
    - {conf/method/ekf.yaml: null}
    - {conf/method/saver.yaml: null}
    - {conf/method/rls.yaml: null}
    - {conf/method/lms.yaml: null}
    - {conf/method/esn.yaml: null}
    - {conf/method/jade.yaml: null}
    outs:
    - results/two_channels: {cache: false}
  windows:
    cmd: fecgbench run experiment=windows
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/scores,
      fecgbench/bench, fecgbench/bench/settings, fecgbench/bench/work, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/store/locations.py, fecgbench/dsp,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beats, fecgbench/io/formats.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/signals, fecgbench/io/source.py,
      fecgbench/io/text, fecgbench/io/units.py, fecgbench/methods/extraction.py, fecgbench/methods/matched,
      fecgbench/methods/matched/fetus, fecgbench/methods/matched/mother, fecgbench/methods/matched/signal,
      fecgbench/methods/matched/waveform, fecgbench/methods/paper/kernels/decimation.py,
      fecgbench/methods/paper/kernels/nonlocal_median.py, fecgbench/methods/paper/kernels/shrinkage.py,
      fecgbench/methods/paper/pipeline/beat_tracking.py, fecgbench/methods/paper/pipeline/bsqi.py,
      fecgbench/methods/paper/pipeline/combinations.py, fecgbench/methods/paper/pipeline/deshape.py,
      fecgbench/methods/paper/pipeline/fusion.py, fecgbench/methods/paper/pipeline/params.py,
      fecgbench/methods/paper/pipeline/passes.py, fecgbench/methods/paper/pipeline/steps.py,
      fecgbench/methods/paper/proposed.py, fecgbench/methods/preparation.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/plots/boxplots.py, fecgbench/report/plots/style.py, fecgbench/report/summary.py,
      fecgbench/report/tables, fecgbench/values.py]
    params:
    - {experiments/windows.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/cinc2013.yaml: null}
    - {conf/protocol/paper.yaml: null}
    - {conf/method/matched.yaml: null}
    - {conf/method/proposed.yaml: null}
    outs:
    - results/windows: {cache: false}
metrics: [results/ablation/metrics.json, results/ablation_rhythms/metrics.json, results/adfecgdb/metrics.json,
  results/arrhythmia/metrics.json, results/causes/metrics.json, results/causes_pairs/metrics.json,
  results/delineation/metrics.json, results/figures/metrics.json, results/four_channels/metrics.json,
  results/morphology/metrics.json, results/one_channel/metrics.json, results/reliability/metrics.json,
  results/sweep/metrics.json, results/three_channels/metrics.json, results/two_channels/metrics.json,
  results/windows/metrics.json]
