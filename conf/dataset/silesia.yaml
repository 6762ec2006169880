# From your own copy. Five records of B2 are adfecgdb's, so it is not independent of that or of cinc2013.
name: silesia
_target_: fecgbench.datasets.silesia.Silesia
citation: "Matonia et al. 2020, Fetal electrocardiograms, direct and abdominal with reference heartbeat annotations, Scientific Data 7:200"
