name: ts_c
citation: "Cerutti et al. 1986, J. Perinat. Med. 14:445; as in Andreotti et al. 2016, Physiol. Meas. 37:627"
