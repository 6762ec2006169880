# As causes, with several leads, on the sets where the paper scores lowest.
# The unchanged methods come from the cache of two_channels and three_channels.
dataset: cinc2013
protocol: paper
channels: [[3, 4], [2, 3, 4]]
method:
  - proposed
  - {name: proposed, label: proposed_no_additions, faster_is_fetal: false, align_beats: false}
  - {name: proposed, label: proposed_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
  - svd_top1
  - {name: svd_top1, label: svd_top1_no_additions, faster_is_fetal: false, align_beats: false}
  - {name: svd_top1, label: svd_top1_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
  - saver
  - {name: saver, label: saver_no_additions, faster_is_fetal: false, align_beats: false}
  - {name: saver, label: saver_long_median, faster_is_fetal: false, align_beats: false, detrend_ms: 601}
  - ts_pca
  - {name: ts_pca, label: ts_pca_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
  - ekf
  - {name: ekf, label: ekf_bare, faster_is_fetal: false, second_pass: false, align_beats: false}
  - {name: ekf, label: ekf_bare_long_median, faster_is_fetal: false, second_pass: false, align_beats: false, detrend_ms: 601}
  - rls
  - {name: rls, label: rls_bare_late, faster_is_fetal: false, second_pass: false, align_beats: false, reference_lag_ms: 8}
  - jade
  - {name: jade, label: jade_second, component: 2}
  - {name: jade, label: jade_stiff, rhythm_penalty: 2500}
report: {function: fecgbench.report.summary.write_summary, reference: proposed}
