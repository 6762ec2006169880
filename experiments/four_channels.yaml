# All four leads of set A on whole records, beside the published scores of Varanini's method and Power-MF.
dataset: cinc2013
protocol: whole
method: [matched, proposed, varanini, power_mf]
channels: 4
report:
  - {function: fecgbench.report.summary.write_summary, reference: proposed, writes: [overview, events], prints: overview}
  - {function: fecgbench.report.peers.write_published}
