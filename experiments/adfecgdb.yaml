# Five-minute records labelled from a scalp electrode. Set A holds excerpts of them, so this is no independent test.
dataset: adfecgdb
protocol: whole
method: [matched, proposed]
grid:
  channels: [2, 4]
report:
  function: fecgbench.report.summary.write_summary
  reference: proposed
  writes: [overview, records, heart_rate, waveform]
  prints: overview
