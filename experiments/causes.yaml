# How much the steps of our shared pipeline add on one lead; docs/claims.md reads the result.
# The unchanged methods come from the cache of one_channel.
dataset: cinc2013
protocol: paper
channels: 1
method:
  - proposed
  - {name: proposed, label: proposed_one_pass, second_pass: false}
  # Bare: the canceller without the steps that it gains from our shared pipeline.
  - ekf
  - {name: ekf, label: ekf_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
  - ts_c
  - {name: ts_c, label: ts_c_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
  - ts_pca
  - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  family: [proposed_one_pass]  # The one claim of the paper that is tested here.
  writes: [overview, paired]
  prints: overview
manuscript:
  labels:
    proposed_one_pass: Su et al. (one pass)
    ekf_bare: EKF (bare)
    ts_c_bare_long_median: "TS-c (bare, long median)"
    ts_pca_bare_long_median: "TS-PCA (bare, long median)"
