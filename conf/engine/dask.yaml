name: dask
address: null  # a scheduler, as tcp://HOST:PORT; null starts a cluster on this machine
workers: null  # of the cluster on this machine; null is one for each core
wait_s: 600    # give up when the scheduler has had no worker for this long
timeout_s: null  # the longest that a method may take on one case; null is no limit
