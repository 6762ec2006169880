from fecgbench.io.leads import left_out, left_out_by_label

__all__ = ["left_out", "left_out_by_label"]
