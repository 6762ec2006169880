# Recorded fetal arrhythmias: the paper's three records if present, otherwise those that are.
dataset: nifeadb
report:
  function: fecgbench.report.arrhythmia.write
  methods: [{name: proposed, nonlocal_neighbours: 40}, matched]  # The paper draws these with its nonlocal median.
  paper: {ARR_03: [3, 4], ARR_04: [1, 3], ARR_11: [2, 4]}
  seconds: 120
