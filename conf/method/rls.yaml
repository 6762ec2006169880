name: rls
citation: "Behar, Johnson, Clifford and Oster 2014, Ann. Biomed. Eng. 42:1340"
