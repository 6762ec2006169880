"""`fecgbench run`."""

import atexit
import gc
import signal
import threading
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path

_SETTINGS = """\
settings:
  experiment=NAME         a file in experiments/, or a path to one; other settings override it
  dataset=NAME            with dataset.SETTING=VALUE; the default, synthetic, needs no download
  method=NAME             or [NAME,NAME] or all, with method.PARAMETER=VALUE; +method=NAME adds one
  channels=2              every pair; [1,4] is that pair, and all is every channel together
  window_ms=50            or [10,25,50]
  protocol=NAME           paper (the default on cinc2013), whole (elsewhere) or sound
  records=5               the first five; or [a01,a02]
  data_dir=DIR  out=DIR   where the databases are, and where the results go
  engine=local|dask       with engine.workers=N, and engine.address=tcp://HOST:PORT for dask
  cache.enabled=false     compute everything again and store nothing
  mlflow.enabled=false    or mlflow.uri=URI

examples:
  fecgbench run
  fecgbench run dataset=cinc2013 method=proposed channels=2
  fecgbench run -m method=proposed,ts_pca dataset.snr_db=20,10,5
  fecgbench run --config-dir my_conf experiment=two_channels +method=mine
"""


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(
        prog="fecgbench run",
        description="Run methods on a dataset, score them, write the tables and log them to MLflow.",
        epilog=_SETTINGS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("overrides", nargs="*", metavar="KEY=VALUE", help="in Hydra's syntax; see below")
    parser.add_argument("-m", "--multirun", action="store_true", help="sweep KEY=A,B; all go in one table")
    parser.add_argument(
        "--config-dir", "-cd", type=Path, action="append", default=[], metavar="DIR",
        help="your own folder with method/, dataset/, protocol/, engine/ or experiments/",
    )  # fmt: skip
    parser.add_argument("--cfg", action="store_true", help="print the resolved settings and run nothing")
    parser.add_argument("--list", action="store_true", help="name the experiments, datasets and methods")
    options = parser.parse_intermixed_args(argv)

    # Seeking garbage in the libraries, as they load and at exit, takes a seventh of a cached run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from fecgbench.cli import run_messages  # Takes seconds, which --help should not.

    if options.list:
        return run_messages.show_choices(options.config_dir)
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # A scheduler's stop is a Ctrl-C.
    return run_messages.run(options.overrides, options.multirun, options.config_dir, options.cfg)
