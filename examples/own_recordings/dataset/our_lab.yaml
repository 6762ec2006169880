# python examples/own_recordings/make_recordings.py
# fecgbench run --config-dir examples/own_recordings dataset=our_lab
_target_: fecgbench.datasets.folder.Folder
path: recordings  # from the working folder
fs: 500           # these files have no time column
