# Every canceller of the mother with every detector of the fetus, on one lead and on two; see docs/stages.md.
# All four leads and their six pairs would take five times as long. SAVER's canceller is Su and Wu's.
dataset: cinc2013
protocol: paper
channels: [[1], [1, 4]]
method:
  - name: stages
    canceller: [proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink, varanini]
    detector: [paper, varanini, power_mf, matched]
  - matched  # The whole method, for comparison.
report: {function: fecgbench.report.stages.write}
