# The delineator against the cardiologists' marks in qtdb, at double speed.
report: {function: fecgbench.report.delineation.write}
