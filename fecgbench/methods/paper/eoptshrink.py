from fecgbench.methods.paper.templates import eoptshrink

Params, separate = eoptshrink
