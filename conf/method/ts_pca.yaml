name: ts_pca
citation: "Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51; parameters of Andreotti et al. 2016, Physiol. Meas. 37:627"
