"""`fecgbench cache`."""

from argparse import ArgumentParser
from collections.abc import Sequence

from fecgbench.errors import InputError


def main(argv: Sequence[str]) -> int:
    parser = ArgumentParser(
        prog="fecgbench cache", description="Show, trim or clear the cache of extractions."
    )
    parser.add_argument("action", choices=("show", "trim", "clear"), nargs="?", default="show")
    parser.add_argument(
        "--max-gb", type=float, metavar="GB", help="for trim: the size to keep; the last used stay"
    )
    parser.add_argument(
        "--dir", help="the cache's folder (default: FECGBENCH_CACHE, or the user's cache folder)"
    )
    options = parser.parse_args(argv)
    if (options.action == "trim") != (options.max_gb is not None) or not (options.max_gb or 0) >= 0:
        raise InputError(
            "trim, and only trim, takes --max-gb, a size from 0: fecgbench cache trim --max-gb 2."
        )

    from fecgbench.bench.cache import BYTES_PER_GB, Cache  # Loads numpy, which --help should not.

    cache = Cache.at(options.dir)
    if options.action != "show":
        print(f"Removed {cache.trim((options.max_gb or 0) * BYTES_PER_GB)} entries.")
    count, size = cache.usage()
    print(f"{cache.folder}: {count} entries, {size / 1e6:.1f} MB")
    return 0
