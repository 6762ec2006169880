# Held out: seven women in labour who are in neither adfecgdb nor cinc2013. WFDB records in DATA/silesia_b2.
name: silesia_b2
_target_: fecgbench.datasets.silesia_b2.SilesiaB2
citation: "Matonia et al. 2020, Fetal electrocardiograms, direct and abdominal with reference heartbeat annotations, Scientific Data 7:200"
