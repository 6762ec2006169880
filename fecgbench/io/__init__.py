"""Reading recordings and beats, and writing WFDB.

| Step | Module |
|---|---|
| Tell the file's format, and add a new one | `formats` |
| Open it as a `source.Source` | `reading`, which calls the format's reader |
| Choose the abdominal leads | `leads`, with `contents` |
| Question the sampling rate | `rate_check` |

Text, spreadsheets, arrays and DataFrames all become columns, and then share `table/assemble`, which finds
their times with `table/clocks`. `beats/` reads series of beats, and `vendors/` has a file for each maker.
"""
