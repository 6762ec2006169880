# One parameter each lets `proposed` and Power-MF keep more early beats and pauses. What does it cost in F1?
# The cases are those of rhythms, and five of the methods come from its cache.
dataset: {name: transplant, seconds: 30}
protocol: paper
records: 22
channels: [1, 4]
method:
  - matched
  - proposed
  - {name: proposed, label: proposed(rhythm_penalty=20), rhythm_penalty: 20}
  - {name: proposed, label: proposed(rhythm_penalty=10), rhythm_penalty: 10}
  - {name: proposed, label: proposed(rhythm_penalty=3), rhythm_penalty: 3}
  - power_mf
  - {name: power_mf, label: power_mf(shortest_interval_ms=290), shortest_interval_ms: 290}
  - {name: power_mf, label: power_mf(shortest_interval_ms=250), shortest_interval_ms: 250}
  - {name: power_mf, label: power_mf(shortest_interval_ms=210), shortest_interval_ms: 210}
grid:
  dataset.rhythm: [steady, early, reset, ventricular, bigeminy, dropped]
report: {function: fecgbench.report.trade_off.write}
