"""The search for beats by matched filters and likelihood, behind `matched` and every method's verdict.

Arrays are leads × samples in single precision at `conditioning.SEARCH_FS`, and positions are fractional
samples at that rate.
"""
