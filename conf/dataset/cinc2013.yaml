name: cinc2013
_target_: fecgbench.datasets.cinc2013.Cinc2013
citation: "Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013"
