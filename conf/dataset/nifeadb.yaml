name: nifeadb
_target_: fecgbench.datasets.nifeadb.Nifeadb
citation: "Behar et al. 2019, Non-Invasive Fetal ECG Arrhythmia Database, PhysioNet"
