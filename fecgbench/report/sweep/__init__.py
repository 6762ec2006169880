"""The scores of a sweep against its settings: one table, curves and, for two settings, heat maps."""

from fecgbench.report.sweep.report import CURVES_FILE, LEADING_FIGURES, write, write_sweep

__all__ = ["CURVES_FILE", "LEADING_FIGURES", "write", "write_sweep"]
