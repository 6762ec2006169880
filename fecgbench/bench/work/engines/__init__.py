"""Where the work runs: in processes on this machine or on a cluster, or in this process."""
