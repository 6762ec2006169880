# In this process, one task at a time, without the cache. The first error stops the run in the debugger.
name: debug
workers: 1  # has no effect
