from fecgbench.methods.paper.adaptive import lms

Params, separate = lms
