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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/background.py,
      fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_variation.py, fecgbench/dsp/compiled.py,
      fecgbench/dsp/cycles.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search, fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py,
      fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py, fecgbench/io/beat_series.py,
      fecgbench/io/beat_text.py, fecgbench/io/columns.py, fecgbench/io/decoding.py,
      fecgbench/io/edf_format.py, fecgbench/io/formats.py, fecgbench/io/matlab_format.py,
      fecgbench/io/numpy_format.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/source.py, fecgbench/io/text_cells.py, fecgbench/io/text_format.py,
      fecgbench/io/text_layout.py, fecgbench/io/text_rows.py, fecgbench/io/timing.py,
      fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched.py, fecgbench/methods/registry.py,
      fecgbench/methods/separation.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/boxplots.py, fecgbench/report/entries.py, fecgbench/report/overview.py,
      fecgbench/report/paired.py, fecgbench/report/paper_table.py, fecgbench/report/published.csv,
      fecgbench/report/published.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/summary.py, fecgbench/values.py]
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
      fecgbench/__init__.py, fecgbench/analysis/beat_scores.py, fecgbench/analysis/statistics.py,
      fecgbench/bench, fecgbench/datasets/base.py, fecgbench/datasets/donors.py, fecgbench/datasets/locations.py,
      fecgbench/datasets/semireal.py, fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py,
      fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py,
      fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py,
      fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search, fecgbench/dsp/shrinkage.py,
      fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/extraction.py, fecgbench/methods/matched.py,
      fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py,
      fecgbench/methods/proposed.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/boxplots.py,
      fecgbench/report/entries.py, fecgbench/report/overview.py, fecgbench/report/paired.py,
      fecgbench/report/paper_table.py, fecgbench/report/published.csv, fecgbench/report/published.py,
      fecgbench/report/sheet.py, fecgbench/report/style.py, fecgbench/report/summary.py,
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
    deps: [results/data/adfecgdb.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/adfecgdb.py,
      fecgbench/datasets/base.py, fecgbench/datasets/leads.py, fecgbench/datasets/locations.py,
      fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py,
      fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search, fecgbench/dsp/shrinkage.py, fecgbench/dsp/waveforms.py,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/channels.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/extraction.py, fecgbench/methods/matched.py,
      fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py,
      fecgbench/methods/proposed.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/boxplots.py,
      fecgbench/report/entries.py, fecgbench/report/overview.py, fecgbench/report/paired.py,
      fecgbench/report/paper_table.py, fecgbench/report/published.csv, fecgbench/report/published.py,
      fecgbench/report/sheet.py, fecgbench/report/style.py, fecgbench/report/summary.py,
      fecgbench/values.py]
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
    deps: [results/data/nifeadb.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/bench, fecgbench/datasets/base.py, fecgbench/datasets/leads.py, fecgbench/datasets/locations.py,
      fecgbench/datasets/nifeadb.py, fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py,
      fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py,
      fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py,
      fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search, fecgbench/dsp/shrinkage.py,
      fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/channels.py, fecgbench/io/columns.py, fecgbench/io/decoding.py,
      fecgbench/io/edf_format.py, fecgbench/io/formats.py, fecgbench/io/matlab_format.py,
      fecgbench/io/numpy_format.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/source.py, fecgbench/io/text_cells.py, fecgbench/io/text_format.py,
      fecgbench/io/text_layout.py, fecgbench/io/text_rows.py, fecgbench/io/timing.py,
      fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/arrhythmia.py, fecgbench/report/entries.py,
      fecgbench/report/sheet.py, fecgbench/report/strips.py, fecgbench/report/style.py,
      fecgbench/report/waveform_plots.py, fecgbench/values.py]
    params:
    - {experiments/arrhythmia.yaml: null}
    - {conf/config.yaml: null}
    - {conf/dataset/nifeadb.yaml: null}
    outs:
    - results/arrhythmia: {cache: false}
  causes:
    cmd: fecgbench run experiment=causes
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/adaptive.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py,
      fecgbench/dsp/gaussian_beat.py, fecgbench/dsp/kalman.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/reservoir.py, fecgbench/dsp/sampling.py, fecgbench/dsp/search/conditioning.py,
      fecgbench/dsp/search/heart.py, fecgbench/dsp/search/hypotheses.py, fecgbench/dsp/search/locking.py,
      fecgbench/dsp/search/primitives.py, fecgbench/dsp/search/qrs.py, fecgbench/dsp/search/rhythm.py,
      fecgbench/dsp/search/shapes.py, fecgbench/dsp/search/whitening.py, fecgbench/dsp/shrinkage.py,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/adaptive_canceller.py, fecgbench/methods/ekf.py, fecgbench/methods/esn.py,
      fecgbench/methods/extraction.py, fecgbench/methods/lms.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/rls.py, fecgbench/methods/separation.py,
      fecgbench/methods/su_wu.py, fecgbench/methods/svd_top1.py, fecgbench/methods/ts_c.py,
      fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/boxplots.py, fecgbench/report/entries.py, fecgbench/report/overview.py,
      fecgbench/report/paired.py, fecgbench/report/paper_table.py, fecgbench/report/published.csv,
      fecgbench/report/published.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/summary.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/adaptive.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/diffusion.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/gaussian_beat.py, fecgbench/dsp/jade.py,
      fecgbench/dsp/kalman.py, fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search/conditioning.py, fecgbench/dsp/search/heart.py, fecgbench/dsp/search/hypotheses.py,
      fecgbench/dsp/search/locking.py, fecgbench/dsp/search/primitives.py, fecgbench/dsp/search/qrs.py,
      fecgbench/dsp/search/rhythm.py, fecgbench/dsp/search/shapes.py, fecgbench/dsp/search/whitening.py,
      fecgbench/dsp/shrinkage.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/adaptive_canceller.py, fecgbench/methods/ekf.py,
      fecgbench/methods/extraction.py, fecgbench/methods/jade.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/rls.py, fecgbench/methods/saver.py,
      fecgbench/methods/separation.py, fecgbench/methods/su_wu.py, fecgbench/methods/svd_top1.py,
      fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/boxplots.py, fecgbench/report/entries.py, fecgbench/report/overview.py,
      fecgbench/report/paired.py, fecgbench/report/paper_table.py, fecgbench/report/published.csv,
      fecgbench/report/published.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/summary.py, fecgbench/values.py]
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
    deps: [results/data/qtdb.json, fecgbench/__init__.py, fecgbench/analysis/average_beat.py,
      fecgbench/analysis/beat_scores.py, fecgbench/analysis/beat_waves.py, fecgbench/analysis/delineation.py,
      fecgbench/analysis/wave_shapes.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/donors.py, fecgbench/datasets/locations.py, fecgbench/datasets/qtdb.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search/conditioning.py, fecgbench/dsp/search/heart.py,
      fecgbench/dsp/search/hypotheses.py, fecgbench/dsp/search/locking.py, fecgbench/dsp/search/primitives.py,
      fecgbench/dsp/search/qrs.py, fecgbench/dsp/search/rhythm.py, fecgbench/dsp/search/shapes.py,
      fecgbench/dsp/search/whitening.py, fecgbench/errors.py, fecgbench/files.py,
      fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py, fecgbench/io/beat_series.py,
      fecgbench/io/beat_text.py, fecgbench/io/columns.py, fecgbench/io/decoding.py,
      fecgbench/io/edf_format.py, fecgbench/io/formats.py, fecgbench/io/matlab_format.py,
      fecgbench/io/numpy_format.py, fecgbench/io/reading.py, fecgbench/io/safe_text.py,
      fecgbench/io/source.py, fecgbench/io/text_cells.py, fecgbench/io/text_format.py,
      fecgbench/io/text_layout.py, fecgbench/io/text_rows.py, fecgbench/io/timing.py,
      fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/delineation.py,
      fecgbench/report/entries.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/waveform_plots.py, fecgbench/values.py]
    params:
    - {experiments/delineation.yaml: null}
    - {conf/config.yaml: null}
    outs:
    - results/delineation: {cache: false}
  figures:
    cmd: fecgbench run experiment=figures
    deps: [results/data/cinc2013.json, results/data/ptbdb.json, results/data/mitdb.json,
      results/data/nstdb.json, fecgbench/__init__.py, fecgbench/analysis/average_beat.py,
      fecgbench/analysis/beat_scores.py, fecgbench/analysis/beat_waves.py, fecgbench/analysis/delineation.py,
      fecgbench/analysis/intervals.py, fecgbench/analysis/morphology.py, fecgbench/analysis/wave_shapes.py,
      fecgbench/bench, fecgbench/datasets/base.py, fecgbench/datasets/cinc2013.py,
      fecgbench/datasets/donors.py, fecgbench/datasets/locations.py, fecgbench/datasets/semireal.py,
      fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py,
      fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search, fecgbench/dsp/shrinkage.py, fecgbench/dsp/waveforms.py,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/algorithm_figures.py, fecgbench/report/entries.py,
      fecgbench/report/figures.py, fecgbench/report/strips.py, fecgbench/report/style.py,
      fecgbench/report/waveform_plots.py, fecgbench/values.py]
    params:
    - {experiments/figures.yaml: null}
    - {conf/config.yaml: null}
    outs:
    - results/figures: {cache: false}
  four_channels:
    cmd: fecgbench run experiment=four_channels
    deps: [results/data/cinc2013.json, results/data/peers.json, fecgbench/__init__.py,
      fecgbench/analysis/beat_scores.py, fecgbench/analysis/statistics.py, fecgbench/bench,
      fecgbench/datasets/base.py, fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py,
      fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py,
      fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search, fecgbench/dsp/shrinkage.py, fecgbench/dsp/waveforms.py,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/boxplots.py, fecgbench/report/entries.py,
      fecgbench/report/overview.py, fecgbench/report/paired.py, fecgbench/report/paper_table.py,
      fecgbench/report/peers.py, fecgbench/report/published.csv, fecgbench/report/published.py,
      fecgbench/report/sheet.py, fecgbench/report/style.py, fecgbench/report/summary.py,
      fecgbench/values.py]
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
      fecgbench/__init__.py, fecgbench/analysis/average_beat.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/beat_waves.py, fecgbench/analysis/delineation.py, fecgbench/analysis/intervals.py,
      fecgbench/analysis/morphology.py, fecgbench/analysis/wave_shapes.py, fecgbench/bench,
      fecgbench/datasets/base.py, fecgbench/datasets/donors.py, fecgbench/datasets/locations.py,
      fecgbench/datasets/semireal.py, fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py,
      fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py,
      fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py,
      fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search, fecgbench/dsp/shrinkage.py,
      fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/extraction.py, fecgbench/methods/matched.py,
      fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py,
      fecgbench/methods/proposed.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/validation.py, fecgbench/methods/verdict.py, fecgbench/report/entries.py,
      fecgbench/report/morphology.py, fecgbench/report/morphology_plots.py, fecgbench/report/sheet.py,
      fecgbench/report/style.py, fecgbench/report/waveform_plots.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/adaptive.py,
      fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py,
      fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py,
      fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py,
      fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/gaussian_beat.py, fecgbench/dsp/kalman.py,
      fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/reservoir.py, fecgbench/dsp/sampling.py,
      fecgbench/dsp/search, fecgbench/dsp/shrinkage.py, fecgbench/dsp/waveforms.py,
      fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/adaptive_canceller.py, fecgbench/methods/ekf.py, fecgbench/methods/esn.py,
      fecgbench/methods/extraction.py, fecgbench/methods/lms.py, fecgbench/methods/matched.py,
      fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py,
      fecgbench/methods/proposed.py, fecgbench/methods/registry.py, fecgbench/methods/rls.py,
      fecgbench/methods/separation.py, fecgbench/methods/su_wu.py, fecgbench/methods/svd_top1.py,
      fecgbench/methods/ts_c.py, fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/boxplots.py, fecgbench/report/entries.py,
      fecgbench/report/overview.py, fecgbench/report/paired.py, fecgbench/report/paper_table.py,
      fecgbench/report/published.csv, fecgbench/report/published.py, fecgbench/report/sheet.py,
      fecgbench/report/style.py, fecgbench/report/summary.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/bench, fecgbench/datasets/base.py, fecgbench/datasets/cinc2013.py,
      fecgbench/datasets/locations.py, fecgbench/dsp/background.py, fecgbench/dsp/beat_grid.py,
      fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py, fecgbench/dsp/bsqi.py,
      fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py, fecgbench/dsp/cycles.py,
      fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py, fecgbench/dsp/ectopy.py,
      fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search, fecgbench/dsp/shrinkage.py,
      fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/extraction.py, fecgbench/methods/matched.py,
      fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py,
      fecgbench/methods/proposed.py, fecgbench/methods/registry.py, fecgbench/methods/separation.py,
      fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/entries.py, fecgbench/report/reliability.py, fecgbench/report/reliability_plot.py,
      fecgbench/report/sheet.py, fecgbench/report/style.py, fecgbench/values.py]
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
      fecgbench/__init__.py, fecgbench/analysis/average_beat.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/beat_waves.py, fecgbench/analysis/delineation.py, fecgbench/analysis/intervals.py,
      fecgbench/analysis/morphology.py, fecgbench/analysis/wave_shapes.py, fecgbench/bench,
      fecgbench/datasets/base.py, fecgbench/datasets/donors.py, fecgbench/datasets/locations.py,
      fecgbench/datasets/semireal.py, fecgbench/dsp, fecgbench/dsp/search, fecgbench/errors.py,
      fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods, fecgbench/report/entries.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/sweep.py, fecgbench/report/waveform_plots.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/background.py,
      fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py,
      fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py,
      fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py,
      fecgbench/dsp/diffusion.py, fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py,
      fecgbench/dsp/fusion.py, fecgbench/dsp/jade.py, fecgbench/dsp/nonlocal_median.py,
      fecgbench/dsp/sampling.py, fecgbench/dsp/search, fecgbench/dsp/shrinkage.py,
      fecgbench/dsp/waveforms.py, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/extraction.py, fecgbench/methods/jade.py,
      fecgbench/methods/matched.py, fecgbench/methods/pipeline.py, fecgbench/methods/pipeline_params.py,
      fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py, fecgbench/methods/registry.py,
      fecgbench/methods/saver.py, fecgbench/methods/separation.py, fecgbench/methods/su_wu.py,
      fecgbench/methods/svd_top1.py, fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/boxplots.py, fecgbench/report/entries.py,
      fecgbench/report/overview.py, fecgbench/report/paired.py, fecgbench/report/paper_table.py,
      fecgbench/report/published.csv, fecgbench/report/published.py, fecgbench/report/sheet.py,
      fecgbench/report/style.py, fecgbench/report/summary.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp,
      fecgbench/dsp/search, fecgbench/errors.py, fecgbench/files.py, fecgbench/io/beat_annotations.py,
      fecgbench/io/beat_files.py, fecgbench/io/beat_series.py, fecgbench/io/beat_text.py,
      fecgbench/io/columns.py, fecgbench/io/decoding.py, fecgbench/io/edf_format.py,
      fecgbench/io/formats.py, fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py,
      fecgbench/io/reading.py, fecgbench/io/safe_text.py, fecgbench/io/source.py,
      fecgbench/io/text_cells.py, fecgbench/io/text_format.py, fecgbench/io/text_layout.py,
      fecgbench/io/text_rows.py, fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py,
      fecgbench/io/wfdb_reading.py, fecgbench/methods/adaptive_canceller.py, fecgbench/methods/ekf.py,
      fecgbench/methods/esn.py, fecgbench/methods/extraction.py, fecgbench/methods/jade.py,
      fecgbench/methods/lms.py, fecgbench/methods/matched.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/rls.py, fecgbench/methods/saver.py,
      fecgbench/methods/separation.py, fecgbench/methods/su_wu.py, fecgbench/methods/svd_top1.py,
      fecgbench/methods/ts_pca.py, fecgbench/methods/validation.py, fecgbench/methods/verdict.py,
      fecgbench/report/boxplots.py, fecgbench/report/entries.py, fecgbench/report/overview.py,
      fecgbench/report/paired.py, fecgbench/report/paper_table.py, fecgbench/report/published.csv,
      fecgbench/report/published.py, fecgbench/report/sheet.py, fecgbench/report/style.py,
      fecgbench/report/summary.py, fecgbench/values.py]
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
    deps: [results/data/cinc2013.json, fecgbench/__init__.py, fecgbench/analysis/beat_scores.py,
      fecgbench/analysis/statistics.py, fecgbench/bench, fecgbench/datasets/base.py,
      fecgbench/datasets/cinc2013.py, fecgbench/datasets/locations.py, fecgbench/dsp/background.py,
      fecgbench/dsp/beat_grid.py, fecgbench/dsp/beat_tracking.py, fecgbench/dsp/beat_variation.py,
      fecgbench/dsp/bsqi.py, fecgbench/dsp/combinations.py, fecgbench/dsp/compiled.py,
      fecgbench/dsp/cycles.py, fecgbench/dsp/decimation.py, fecgbench/dsp/deshape.py,
      fecgbench/dsp/ectopy.py, fecgbench/dsp/filters.py, fecgbench/dsp/fusion.py,
      fecgbench/dsp/nonlocal_median.py, fecgbench/dsp/sampling.py, fecgbench/dsp/search,
      fecgbench/dsp/shrinkage.py, fecgbench/dsp/waveforms.py, fecgbench/errors.py,
      fecgbench/files.py, fecgbench/io/beat_annotations.py, fecgbench/io/beat_files.py,
      fecgbench/io/beat_series.py, fecgbench/io/beat_text.py, fecgbench/io/columns.py,
      fecgbench/io/decoding.py, fecgbench/io/edf_format.py, fecgbench/io/formats.py,
      fecgbench/io/matlab_format.py, fecgbench/io/numpy_format.py, fecgbench/io/reading.py,
      fecgbench/io/safe_text.py, fecgbench/io/source.py, fecgbench/io/text_cells.py,
      fecgbench/io/text_format.py, fecgbench/io/text_layout.py, fecgbench/io/text_rows.py,
      fecgbench/io/timing.py, fecgbench/io/units.py, fecgbench/io/variables.py, fecgbench/io/wfdb_reading.py,
      fecgbench/methods/extraction.py, fecgbench/methods/matched.py, fecgbench/methods/pipeline.py,
      fecgbench/methods/pipeline_params.py, fecgbench/methods/pipeline_steps.py, fecgbench/methods/proposed.py,
      fecgbench/methods/registry.py, fecgbench/methods/separation.py, fecgbench/methods/validation.py,
      fecgbench/methods/verdict.py, fecgbench/report/boxplots.py, fecgbench/report/entries.py,
      fecgbench/report/overview.py, fecgbench/report/paired.py, fecgbench/report/paper_table.py,
      fecgbench/report/published.csv, fecgbench/report/published.py, fecgbench/report/sheet.py,
      fecgbench/report/style.py, fecgbench/report/summary.py, fecgbench/values.py]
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
