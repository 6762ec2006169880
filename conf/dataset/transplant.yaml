# Set A's mothers and noise with a known fetus: any rhythm, size or none at all. See docs/transplant.md.
name: transplant
_target_: fecgbench.datasets.transplant.Transplant
citation: "Built from set A: Silva et al. 2013, Noninvasive fetal ECG: the PhysioNet/Computing in Cardiology Challenge 2013"
