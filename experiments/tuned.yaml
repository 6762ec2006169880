# Equal tuning: every one-lead baseline at its defaults, and with the best of eight settings. Each subject is
# scored with the setting that was best on the others. Leads 1 and 4 are each scored alone; all four would
# take twice as long. The values to choose from were listed after a trial of `proposed` on set A, so the gains
# of the methods that share its detector are, if anything, too large.
dataset: cinc2013
protocol: paper
channels: [[1], [4]]
tune: true
method:
  - matched  # For comparison. It was fitted on set A, so it is marked in-sample.
  - [proposed, svd_top1, ts_pca, ts_c, lms, rls, esn, ekf, su_wu, eoptshrink, varanini, power_mf]
  # The first value of each list is the default, and wins a tie. These ten methods share the paper's
  # detector. Each gets a shorter detrending window, which leaves less of the mother's P and T waves, a
  # steadier rhythm, and one other value for the main parameter of its own canceller. TS-c has none, so it
  # gets another noise factor for the fetal estimate of its second pass.
  - {name: proposed, detrend_ms: [101, 41], rhythm_penalty: [50, 200], noise_factor: [1.5, 1]}
  - {name: svd_top1, detrend_ms: [101, 41], rhythm_penalty: [50, 200], rank: [1, 2]}
  - {name: ts_pca, detrend_ms: [101, 41], rhythm_penalty: [50, 200], components: [2, 3]}
  - {name: ts_c, detrend_ms: [101, 41], rhythm_penalty: [50, 200], noise_factor: [1.5, 1]}
  - {name: lms, detrend_ms: [101, 41], rhythm_penalty: [50, 200], step: [0.1, 0.3]}
  - {name: rls, detrend_ms: [101, 41], rhythm_penalty: [50, 200], forgetting: [0.999, 0.9999]}
  - {name: esn, detrend_ms: [101, 41], rhythm_penalty: [50, 200], forgetting: [0.999, 0.9999]}
  - {name: ekf, detrend_ms: [101, 41], rhythm_penalty: [50, 200], observation_factor: [10, 100]}
  - {name: su_wu, detrend_ms: [101, 41], rhythm_penalty: [50, 200], neighbours: [20, 40]}
  - {name: eoptshrink, detrend_ms: [101, 41], rhythm_penalty: [50, 200], loss: [operator, frobenius]}
  # These two have detectors of their own. They get a higher cut-off for the baseline, to the same end.
  - {name: varanini, baseline_hz: [5, 10], rank: [3, 2, 1, 4]}
  - {name: power_mf, baseline_hz: [5, 10], rank: [3, 2], shortest_interval_ms: [340, 300]}
report: {function: fecgbench.report.tuned.write}
