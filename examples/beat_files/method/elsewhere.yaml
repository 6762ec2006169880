# fecgbench simulate --case all --out records
# python examples/beat_files/write_beats.py
# fecgbench run --config-dir examples/beat_files method=[elsewhere,proposed] channels=all
beats_dir: beats
dataset: synthetic
channels: all
unit: seconds
