"""Addresses as they may be shown."""

import re

_HIDDEN = "***"
# A password may hold any character, so it reaches to the last @ of its address.
_IN_ADDRESS = re.compile(r"(://[^\s:/@]*:)\S*(?=@)")
_IN_QUERY = re.compile(
    r"((?:[?&;]|%3B)\w*(?:password|passwd|pwd|token|secret)(?:=|%3D))[^\s&]*", re.IGNORECASE
)


def without_passwords(text: str, address: str = "") -> str:
    """If the address is known, its password is hidden also where the text quotes it in part."""
    if match := re.search(r"://[^:/@]*:(.+)@", address):
        pieces = [match[1], *re.split(r"[/?#@\s]", match[1])]
        for piece in sorted(filter(None, pieces), key=len, reverse=True):
            text = re.sub(rf"(?<![^\W_]){re.escape(piece)}(?![^\W_])", _HIDDEN, text)
    return _IN_QUERY.sub(rf"\1{_HIDDEN}", _IN_ADDRESS.sub(rf"\1{_HIDDEN}", text))
