# As causes, on the pair where the paper scores lowest; channels=[2,3,4] does the same on three leads.
# The unchanged methods come from the cache of two_channels.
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
  - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
  - ekf
  - {name: ekf, label: ekf_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
  - jade
  # With the beat tracker set as for the cancellers, and then also with the component that is not the fetus.
  - {name: jade, label: jade_shared_tracker, curve_penalty: 10, rhythm_penalty: 50}
  - {name: jade, label: jade_second, curve_penalty: 10, rhythm_penalty: 50, component: 2}
report: {function: fecgbench.report.summary.write_summary, writes: [overview], prints: overview}
manuscript:
  labels:
    proposed_long_median: "Su et al. (bare but for the second pass, long median)"
    svd_top1_long_median: "SVD top-1 (bare but for the second pass, long median)"
    saver_long_median: "SAVER (bare but for the second pass, long median)"
    ts_pca_bare_long_median: "TS-PCA (bare, long median)"
    ekf_bare_long_median: "EKF (bare, long median)"
    jade_shared_tracker: JADE (shared tracker)
    jade_second: "JADE (shared tracker, second component)"
