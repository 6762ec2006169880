# The settings of `fecgbench run`. Any of them can be given on the command line as key=value.
defaults:
  - _self_
  - dataset: synthetic
  - method: matched
  - protocol: whole
  - engine: local

channels: 2        # 2 is every pair, [1, 4] that pair, [[1], [1, 4]] those sets, and all is one set of all
window_ms: 50      # how far a detected beat may lie from its reference; one value or a list
records: null      # null is every record, 5 the first five, [a01, a02] those
tune: false        # true scores each subject with the swept parameters that were best on the other subjects
scorers: []        # functions that add columns to the table
report:            # one function that writes tables and figures, with its options, or a list of them
  function: fecgbench.report.summary.write_summary
data_dir: null     # null is FECGBENCH_DATA, or else the user's cache folder
out: null          # null is results/NAME for an unchanged experiment, or else a new folder in outputs/

usual_protocol:    # for datasets that have one, when no protocol is named
  cinc2013: paper

manuscript:        # how tables and figures are laid out; see docs/manuscript.md
  width: page      # of figures: page, column, or millimetres
  titles: true     # false leaves a figure's title and note out of it, and writes them as a LaTeX caption
  columns: {}      # by table, the columns of its LaTeX, as in manuscript.columns.overview=[F1,Se,PPV]
  labels: {}       # by method, the name that tables and figures show, as in manuscript.labels.detect=Ours
  prefix: ""       # begins every LaTeX label, for two runs in one manuscript

cache:
  enabled: true
  dir: null        # null is FECGBENCH_CACHE, or else the user's cache folder
  max_gb: 10       # after a run, the entries that were used longest ago are removed to fit

mlflow:
  enabled: true
  uri: null        # null is MLFLOW_TRACKING_URI, or else mlflow.db in the working folder
  experiment: fecgbench
  log_page: true   # report.html holds pieces of the worst records' signals; false keeps it out of MLflow
  log_code: true   # false keeps the source files of your own methods out of MLflow
  wait_s: 30       # how long to wait for an SQLite store that another program has locked
