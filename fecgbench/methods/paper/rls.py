from fecgbench.methods.paper.adaptive import rls

Params, separate = rls
