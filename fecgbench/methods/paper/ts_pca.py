from fecgbench.methods.paper.templates import ts_pca

Params, separate = ts_pca
