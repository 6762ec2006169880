from fecgbench.methods.paper.templates import su_wu

Params, separate = su_wu
