# All four leads of set A on whole records, as Varanini's method and Power-MF were scored.
dataset: cinc2013
protocol: whole
method: [matched, proposed, ts_c, jade, varanini, power_mf, deflation, eoptshrink, unet]
channels: 4
report:
  - {function: fecgbench.report.summary.write_summary, reference: proposed}
  - {function: fecgbench.report.peers.write_peers}
