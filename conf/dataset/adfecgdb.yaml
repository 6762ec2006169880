# Fifteen records of cinc2013 are excerpts of these five, so the two are not independent.
name: adfecgdb
_target_: fecgbench.datasets.adfecgdb.Adfecgdb
citation: "Jezewski et al. 2012, Abdominal and Direct Fetal ECG Database, PhysioNet"
