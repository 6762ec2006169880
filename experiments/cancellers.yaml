# Each canceller's own scores, on mixtures whose mother and fetus are known; see docs/stages.md.
# The detector is not the paper's, whose second pass would cancel again. Each residual is the canceller's alone.
dataset: semireal
channels: [[1]]
method:
  - name: stages
    canceller: [proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink, varanini]
    detector: varanini
report: {function: fecgbench.report.stages.write_cancellers}
