# The run behind manuscript.tex. In this folder:
#   fecgbench run --config-name evaluation
#   pdflatex manuscript && bibtex manuscript && pdflatex manuscript && pdflatex manuscript
dataset: synthetic  # It needs no download. For a paper, add dataset=cinc2013.
method: [../own_method/subtract_template.py:detect, proposed, ts_c]
channels: [1, 4]
out: run
manuscript:
  width: column
  titles: false
  labels: {detect: Ours}
  columns:
    overview: [F1, Se, PPV, Acc, MAE]
    records: [TP, FP, FN, Se, PPV, F1, Acc]
    paired: [Difference, Wins/ties/losses, Sign-flip p]
