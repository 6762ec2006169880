# PR, QRS, QT and the average beat against adfecgdb's scalp lead, a minute at a time.
# On the leads, all methods that find the beats score alike. So only the strongest of each kind is run.
report:
  function: fecgbench.report.scalp.write
  methods:
    - matched
    - proposed
    - {name: proposed, nonlocal_neighbours: 40}
    - {name: varanini, median_beat: true}
    - ts_c
