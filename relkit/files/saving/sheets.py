"""CSV that a spreadsheet opens with its Arabic intact and its text still text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from math import isnan
from typing import Any

# A spreadsheet would run the first kind as a formula, and round the second to 15 digits.
_UNSAFE_TEXT = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]|\d{16,}$")


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    """It starts with the byte-order mark that Excel needs in order to read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return "\ufeff" + text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, str):
        # Where the list separator is a semicolon, Excel starts a new cell at each one.
        value = re.sub(r"(?<=[;\t\n])(?=[=+@])", "'", value)
        return f"'{value}" if _UNSAFE_TEXT.match(value) else value
    return "" if value is None or isnan(value) else f"{value:.12g}"
