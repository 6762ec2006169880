"""Reading recordings and beats, and writing WFDB.

| Step | Module |
|---|---|
| Tell the file's format, and add a new one | `formats` |
| Open it as a `source.Source` | `reading`, which calls a reader in `signals/` or `vendors/` |
| Choose the abdominal leads | `leads`, with `contents` |
| Question the sampling rate | `rate_check` |

Text, spreadsheets, arrays and DataFrames all become columns, and then share `signals/table`. It finds the
times with `clocks/`. `text/` and `arrays/` serve both `signals/` and `beats/`.
"""
