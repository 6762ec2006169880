# Whole records, without the seven of set A whose reference labels are known to be faulty.
name: sound
trim_s: 0
exclude:
  cinc2013: [a33, a38, a47, a52, a54, a71, a74]
