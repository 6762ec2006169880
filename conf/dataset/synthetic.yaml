# Two simulated hearts with known beats and waveforms. Needs no download.
name: synthetic
_target_: fecgbench.datasets.synthetic.Synthetic
