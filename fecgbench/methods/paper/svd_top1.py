from fecgbench.methods.paper.templates import svd_top1

Params, separate = svd_top1
