from fecgbench.methods.paper.adaptive import esn

Params, separate = esn
