from fecgbench.methods.paper.templates import ts_c

Params, separate = ts_c
