"""Users' text, made harmless for the place where it is written."""

_FORMULA_STARTS = ("=", "+", "-", "@")


def one_line(text: str) -> str:
    """The text with single spaces for line breaks, terminal escapes and other control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def csv_cell(text: str) -> str:
    """The text as a spreadsheet will show it, not compute it. Quoting is left to the CSV writer."""
    line = one_line(text)
    return f"'{line}" if line.startswith(_FORMULA_STARTS) else line
