# The paper's illustrations. It names neither of its arrhythmic fetuses, so these two are our choice.
report:
  function: fecgbench.report.figures.write
  methods: [proposed, matched]
  sinus_methods: [proposed, {name: proposed, nonlocal_neighbours: 40}, matched]
  simulated:
    - {fetus: 119, ratio: 0.25, snr_db: 20}
    - {fetus: 233, ratio: 0.16667, snr_db: 10}
