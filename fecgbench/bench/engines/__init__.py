"""Where a run's jobs are computed: on this machine's cores, or on a cluster."""
