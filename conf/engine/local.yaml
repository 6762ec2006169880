name: local
workers: null  # null is one for each core
timeout_s: null  # the longest that a method may take on one case; null is no limit
