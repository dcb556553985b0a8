"""Refuse a row that sums up the others: it would pass for one very long life."""

import re

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.files.reading.sheet import Column, ltr
from relkit.files.reading.vocabulary import SUMMARY, TIME, TOTAL, UNITS, key

FOOTER_ROWS = 10
_HINT = re.compile("total|sum|مجموع|جمالي|جمالى")


def check_labels(columns: list[Column], skipping: bool) -> None:
    """A "total" anywhere, or a lone "mean" and the like in the last rows."""
    found = []
    for column in columns:
        texts = [cell for cell in column.cells if isinstance(cell, str)]
        if _HINT.search("\n".join(texts).lower()):
            hinted = (text for text in set(texts) if _HINT.search(text.lower()))
            totals = {text for text in hinted if _label(text) in TOTAL}
            found += [i for i, cell in enumerate(column.cells) if cell in totals][:1]
        for cell in set(column.cells[-FOOTER_ROWS:]):
            if _label(str(cell)) in SUMMARY and column.cells.count(cell) == 1:
                found.append(column.cells.index(cell))
    if found:
        raise _refusal(
            columns[0].rows[min(found)],
            "is labelled as a total or a summary",
            "موسوم بأنه مجموع أو ملخص",
            skipping,
        )


def _label(text: str) -> str:
    return " ".join(word for word in key(text).split() if word not in TIME and word not in UNITS)


def check_sum(time: Array, rows: list[int], skipping: bool) -> None:
    """An unlabelled total. Among very few times, the last can equal the sum by chance."""
    above, last = time[:-1], time[-1]
    if len(above) >= 3 and above.max() < last and abs(np.sum(above / last) - 1) < 1e-9:
        raise _refusal(
            rows[-1], "holds the sum of the times above it", "يساوي مجموع الأزمنة قبله", skipping
        )


def _refusal(row: int, english: str, arabic: str, skipping: bool) -> InputError:
    keep, keep_arabic = "add skip=[]", f"فأضف {ltr('skip=[]')}"
    if skipping:  # skip=[] would bring back the rows already left out
        keep = "delete the skipped rows from the file first"
        keep_arabic = "فاحذف الصفوف المستبعدة من الملف أولًا"
    return InputError(
        f"Row {row} {english}. If it is no unit, add skip=[{row}]. If it is a real unit, {keep}.",
        f"الصف {row} {arabic}. إن لم يكن وحدة فأضف {ltr(f'skip=[{row}]')}، وإن كان وحدة حقيقية "
        f"{keep_arabic}.",
    )
