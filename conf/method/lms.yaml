name: lms
citation: "Widrow et al. 1975, Proc. IEEE 63:1692; parameters of Behar et al. 2014, Ann. Biomed. Eng. 42:1340"
