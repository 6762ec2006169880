"""`fecgbench data`: list or download the public databases."""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path

from fecgbench.cli import status
from fecgbench.datasets.download import (
    DEFAULT_BASE_URL,
    LISTING,
    URL_VARIABLE,
    damaged_files,
    download,
    present_records,
)
from fecgbench.datasets.store import DATA_VARIABLE, DATABASES, data_root, find_database


def main(argv: Sequence[str]) -> int:
    options = _parser().parse_args(argv)
    if options.action == "download":
        for name in options.names:
            fetch(name, options.data_dir, options.base_url)
    else:
        _list(options.data_dir)
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="fecgbench data", description="List or download the public databases.")
    actions = parser.add_subparsers(dest="action", required=True)
    listing = actions.add_parser("list", help="show which databases are present and complete")
    fetching = actions.add_parser("download", help="fetch the files that are missing or damaged")
    fetching.add_argument("names", nargs="+", choices=DATABASES, metavar="NAME", help=", ".join(DATABASES))
    fetching.add_argument(
        "--base-url",
        metavar="URL",
        help=f"a mirror's address (default: {URL_VARIABLE}, else {DEFAULT_BASE_URL}, "
        "or GitHub for silesia_b2)",
    )
    for action in (listing, fetching):
        action.add_argument(
            "--data-dir", type=Path, metavar="DIR",
            help=f"the folder of databases (default: {DATA_VARIABLE}, else your cache folder)",
        )  # fmt: skip
    return parser


def fetch(name: str, data_dir: Path | None, base_url: str | None) -> None:
    def counted(files: Sequence[str]) -> Iterator[str]:
        for done, file in enumerate(files):
            status.report(f"downloading {name}", done, len(files))
            yield file

    status.report(f"downloading {name}")
    folder = download(name, data_dir, base_url, counted)
    print(f"{name} is in {folder}: {_state(name, folder)}.")


def _list(data_dir: Path | None) -> None:
    root = data_root(data_dir)
    print(f"Databases in {root}\n")
    for name, about in DATABASES.items():
        folder = find_database(name, root)
        place = f", in {folder.relative_to(root)}" if folder not in (None, root / name) and folder else ""
        print(f"{name:12}{about.title:43}{_state(name, folder) if folder else 'absent'}{place}")
    print("\nFetch, finish or repair one with `fecgbench data download NAME`.")


def _state(name: str, folder: Path) -> str:
    present, expected = len(present_records(name, folder)), DATABASES[name].record_count
    damaged = damaged_files(name, folder)
    records = f"{present} of {expected} records"
    if damaged:
        named = damaged if len(damaged) <= 3 else [*damaged[:3], "..."]
        return f"damaged, {records}, wrong checksums: {', '.join(named)}"
    checked = "checksums right" if (folder / LISTING).is_file() else "whole by their headers"
    return f"{'complete' if present >= expected else 'partial'}, {records}, {checked}"
