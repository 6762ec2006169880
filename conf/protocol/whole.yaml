# Every record, from end to end.
name: whole
trim_s: 0
exclude: {}
