"""`fecgbench run`."""

import atexit
import gc
import signal
import sys
import threading
from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

from fecgbench.cli import status

_WITHOUT_MLFLOW = {"mlflow.enabled=false", "~mlflow"}
_SETTINGS = """\
settings:
  experiment=NAME         a file in experiments/, or a path to one; other settings override it
  dataset=NAME            with dataset.SETTING=VALUE; the default, synthetic, needs no download
  method=NAME             or [NAME,NAME] or all, with method.PARAMETER=VALUE; +method=NAME adds one
  method=FILE.py:NAME     your own function, which takes (signals, fs) and returns the fetal beats
  method=FILE.m           the same as a MATLAB function, which Octave runs
  method=stages           with method.canceller=NAME and method.detector=NAME, built in or your own
  dataset.snr_db=[20,10]  a list for a setting that takes one value is a sweep, with one table and curves
  tune=true               with a sweep of a method's parameters: score each subject with the setting that
                          was best on the others, and report that as one method
  channels=2              every pair; [1,4] is that pair, and all is every channel together
  window_ms=50            or [10,25,50]
  protocol=NAME           paper (the default on cinc2013), whole (elsewhere) or sound
  records=5               the first five; or [a01,a02]
  data_dir=DIR  out=DIR   where the databases are, and where the results go
  report.reference=NAME   the method that the others are tested against
  report.in_sample=NAME   or [NAME,NAME] or true: mark these as tuned on this data
  engine=local|dask       with engine.workers=N, and engine.address=tcp://HOST:PORT for dask
  engine.timeout_s=60     the longest that a method may take on one case
  engine=debug            run in this process, and stop in the debugger at the first error
  manuscript.width=column the layout of tables and figures; also manuscript.labels.METHOD=NAME
  cache.enabled=false     compute everything again and store nothing
  mlflow.enabled=false    or mlflow.uri=URI
  ~KEY                    drop a setting; ~method=NAME drops one method
  out=runs/${dataset.name}   a value may refer to another setting

examples:
  fecgbench run
  fecgbench run dataset=cinc2013 method=proposed channels=2
  fecgbench run experiment=paper
  fecgbench run -m method=proposed,ts_pca dataset.snr_db=20,10,5 dataset.ratio=1/4,1/6
  fecgbench run experiment=leaderboard method=mine.py:detect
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
        "--config-dir", "-cd", "--config-path", "-cp", type=Path, action="append", default=[], metavar="DIR",
        help="your own folder with method/, dataset/, protocol/, engine/ or experiments/",
    )  # fmt: skip
    parser.add_argument("--config-name", "-cn", metavar="NAME", help="a YAML file of settings to start from")
    parser.add_argument(
        "--cfg", "-c", action="store_true",
        help="print the resolved settings and run nothing; Hydra's `--cfg job --resolve` does the same",
    )  # fmt: skip
    parser.add_argument("--resolve", action="store_true", help=SUPPRESS)
    parser.add_argument("--package", "-p", metavar="KEY", help="with --cfg, print only that part")
    parser.add_argument("--list", action="store_true", help="name the experiments, datasets and methods")
    options = parser.parse_intermixed_args(_without_cfg_kind(argv))

    # Seeking garbage in the libraries, as they load and at exit, takes a seventh of a cached run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    status.report("loading")
    from fecgbench.bench.tracking.tracker import writer_started_early

    # A cached run mostly waits for MLflow to load, so that begins before the settings can be read in full.
    may_log = not (options.list or options.cfg or _WITHOUT_MLFLOW.intersection(options.overrides))
    has_libraries_to_load = "fecgbench.bench.run" not in sys.modules
    with writer_started_early() if may_log and has_libraries_to_load else nullcontext():
        return _run(options)


def _run(options: Namespace) -> int:
    # These take a second, which --help should not.
    from fecgbench.bench.settings.planning import make_plan
    from fecgbench.bench.settings.request import parse_request
    from fecgbench.cli import run_messages

    if options.list:
        return run_messages.show_choices(options.config_dir)
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # A scheduler's stop is a Ctrl-C.
    request = parse_request(options.overrides, options.multirun, options.config_dir, options.config_name)
    if options.cfg:
        return run_messages.show_settings(make_plan(request), options.package)
    return run_messages.offering_downloads(lambda: run_messages.run_and_print(make_plan(request)))


def _without_cfg_kind(argv: Sequence[str]) -> list[str]:
    """Hydra's --cfg takes a word, and ours none, so that a setting may follow it."""
    words = [part for word in argv for part in (word.split("=", 1) if word.startswith("--cfg=") else [word])]
    pairs = zip(["", *words], words, strict=False)
    return [
        word for last, word in pairs if last not in ("--cfg", "-c") or word not in ("job", "hydra", "all")
    ]
