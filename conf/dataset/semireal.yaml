name: semireal
_target_: fecgbench.datasets.semireal.SemiReal
citation: "Su, Miller, Idriss, Barker and Wu, section 'Simulated database'; built from PhysioNet's ptbdb, mitdb and nstdb"
