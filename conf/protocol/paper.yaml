# As the paper scores: without the first and last 2 s, and without a54, whose labels are incomplete.
name: paper
trim_s: 2
exclude:
  cinc2013: [a54]
