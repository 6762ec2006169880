name: svd_top1
citation: "Kanjilal, Palit and Saha 1997, IEEE Trans. Biomed. Eng. 44:51, as wired in by Su et al. 2019"
