"""Text and MATLAB files are shown to each vendor's module before the general reader takes them.

To add a layout, write a module with `from_text` or `from_matlab`, and list that function below.
"""

from functools import partial
from pathlib import Path

from fecgbench.io.arrays import variable_source
from fecgbench.io.decoding import open_text
from fecgbench.io.source import Source
from fecgbench.io.table.text import first_lines, table_source
from fecgbench.io.vendors import arduino, biopac, eeglab, fecgsyn, labchart, opensignals, physionet, silesia

# Each returns None for a file that is not its own.
_TEXT_READERS = (
    arduino.from_text,
    biopac.from_text,
    labchart.from_text,
    opensignals.from_text,
    silesia.from_text,
)
_MATLAB_READERS = (
    eeglab.from_matlab,
    fecgsyn.from_matlab,
    labchart.from_matlab,
    opensignals.from_matlab,
    physionet.from_matlab,
)


def open_table(path: Path) -> Source:
    head = first_lines(partial(open_text, path))
    known = filter(None, (read(path, head) for read in _TEXT_READERS))
    return next(known, None) or table_source(path.name, partial(open_text, path))


def open_matlab(path: Path) -> Source:
    from fecgbench.io.matlab import load_matlab  # Text needs neither h5py nor scipy.io.

    variables = load_matlab(path)
    known = filter(None, (read(path, variables) for read in _MATLAB_READERS))
    return next(known, None) or variable_source(path.name, variables)
