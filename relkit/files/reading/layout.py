"""Find a sheet's header and its rows of data, and keep each row's own number."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from relkit.errors import InputError
from relkit.files.reading.numerals import is_number
from relkit.files.reading.sheet import (
    Cell,
    Column,
    Row,
    Sheet,
    check_size,
    has_content,
    ltr,
    quoted,
    tidy,
)
from relkit.files.reading.vocabulary import FAILURE, RUNNING, header_role, key

HEADER_SEARCH_ROWS = 200
#: What stands in place of a number, or is a number with something stuck to it: never a header.
MISSING = re.compile(
    r"#.+|n/?a|nan|null|none|inf(inity)?|[-–—?.]+|\W*\d.*|.*[=-] ?(c ?|[\w.]*array)?[(\[{]\d[\d.,]*"
    r"|c\(\d.*|(about|approx\.?|ca\.|حوالي|نحو) ?\d.*",
    re.IGNORECASE,
)


@dataclass
class Layout:
    columns: list[Column]  # those that have a header or any content
    rows: list[int]  # the file's own numbers for the rows of data
    titles: list[int]
    has_header: bool
    gaps: list[int]  # empty rows among the data, each of which could be a missing value

    @cached_property
    def names(self) -> str:
        return ", ".join(column.name for column in self.columns[:20])


def find_layout(sheet: Sheet, skip: Collection[int], wanted: Collection[str]) -> Layout:
    """`wanted` holds the keys of headers that the user named."""
    numbers = [
        n for n, row in enumerate(sheet.rows, 1) if n not in skip and any(map(has_content, row))
    ]
    top = [sheet.rows[n - 1] for n in numbers[:HEADER_SEARCH_ROWS]]
    if not any(map(_has_number, top)):
        raise _no_numbers(top, numbers)
    place = _header_place(top, wanted)
    header = () if place is None else top[place]
    if place is not None and _is_title(header, top[place + 1 :], sheet.delimiter):
        header, titles, body = (), numbers[: place + 1], numbers[place + 1 :]
    else:
        titles, body = numbers[: place or 0], numbers[0 if place is None else place + 1 :]
    for number in titles:
        _check_title(number, sheet.rows[number - 1], header)
    rows = [sheet.rows[n - 1] for n in body]
    width = max(len(header), max(map(len, rows)))
    check_size(len(rows), len(rows) * width)
    if header and sheet.delimiter:
        _check_widths(header, rows, body, sheet.delimiter)
    columns = []
    for j in range(width):
        cells = [row[j] if j < len(row) else "" for row in rows]
        title = tidy(header[j]) if j < len(header) else ""
        if title or any(map(has_content, cells)):
            columns.append(Column(j + 1, title, cells, body))
    headers = Counter(column.header for column in columns)
    for column in columns:
        column.repeated = headers[column.header] > 1
    bounds = pairwise([numbers[-len(body) - 1], *body] if header else body)
    gaps = [n for a, b in bounds if b > a + 1 for n in range(a + 1, b) if n not in skip]
    return Layout(columns, body, titles, bool(header), gaps)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if has_content(cell)]


def _has_number(row: Row) -> bool:
    return any(map(is_number, row))


def _header_place(top: list[Row], wanted: Collection[str]) -> int | None:
    """Among the rows of pure text that have numbers below them, the most like a header."""
    numeric = list(map(_has_number, top))
    last = max(i for i, has_number in enumerate(numeric) if has_number)
    wide = len(_filled(top[last])) > 1

    def likeness(i: int) -> tuple[bool, bool, int, bool]:
        cells = _filled(top[i])
        roles = {header_role(cell) for cell in cells} - {None}
        named = any(key(cell) in wanted for cell in cells)
        fits = len(cells) > 1 or not wide
        return fits, named or "time" in roles, len(roles) if len(cells) > 1 else 0, numeric[i + 1]

    def spoilt(row: Row) -> bool:  # a row of data whose number is mistyped or missing
        cells = list(map(tidy, _filled(row)))
        odd = any(MISSING.fullmatch(cell) for cell in cells) or (
            len(cells) == 1 and key(cells[0]) in RUNNING
        )
        return odd and not any(
            header_role(c) == "time" or key(c) in wanted for c in cells if not c[0].isdigit()
        )

    first = numeric.index(True)
    candidates = [
        i
        for i in range(last)
        if not numeric[i] and not spoilt(top[i]) and (i < first or all(likeness(i)[:2]))
    ]
    return max(candidates, key=likeness, default=None)


def _is_title(header: Row, below: list[Row], delimiter: str | None) -> bool:
    """One cell over a table that is wider in every row heads the table, not a column."""
    widths = [len(_filled(row)) for row in below]
    if delimiter == " " and (len(header) not in widths or tidy(header[-1]).endswith(":")):
        return True  # a sentence, cut at its spaces
    return len(_filled(header)) == 1 and min(widths[:-1] or widths) > 1 and bool(tidy(header[0]))


def _check_title(number: int, row: Row, header: Row) -> None:
    cells = _filled(row)
    as_wide = len(cells) >= max(len(_filled(header)), 3)
    has_status = any(key(cell) in FAILURE | RUNNING for cell in cells[1:])
    if is_number(cells[0]) or (_has_number(row) and (as_wide or has_status)):
        raise InputError(
            f"Row {number} is above the header but looks like data. Move it below the header, "
            f"or if it is no unit, leave it out with skip=[{number}].",
            f"الصف {number} يسبق صف العناوين مع أنه يبدو صف بيانات. انقله إلى ما تحت العناوين، "
            f"وإن لم يكن وحدة فاستبعده بكتابة {ltr(f'skip=[{number}]')}.",
        )


def _check_widths(header: Row, rows: list[Row], numbers: list[int], delimiter: str) -> None:
    """A number cut in two at its comma pushes the rest of its row to the right."""
    width = len(header)
    for number, row in zip(numbers, rows, strict=True):
        if len(row) == width:
            continue
        cut = len(row) > width and tidy(row[width - 1]).isdigit() and not _usual(row, rows)
        if _filled(row[width:]) or (cut and delimiter == ",") or delimiter == " ":
            raise InputError(
                f"Row {number} has {len(row)} cells and the header has {width}. If a comma cuts "
                "a number in two, put the number in quotes or save the file as xlsx. Otherwise "
                f"give each column a header. If the row is no unit, add skip=[{number}].",
                f"عدد الخلايا في الصف {number} هو {len(row)} وفي صف العناوين {width}. إن كانت "
                "فاصلة تشطر عددًا فضعه بين علامتي اقتباس أو احفظ الملف بصيغة xlsx. وإلا فضع لكل "
                f"عمود عنوانًا. وإن لم يكن الصف وحدة فاستبعده بكتابة {ltr(f'skip=[{number}]')}.",
            )


def _usual(row: Row, rows: list[Row]) -> bool:
    return len(rows[0]) == len(row) == len(rows[-1])


def _no_numbers(top: list[Row], numbers: list[int]) -> InputError:
    if not top:
        return InputError(
            "The file is empty. Check that you saved it, and that it is the right one.",
            "الملف فارغ. تأكد من أنك حفظته ومن أنه الملف المقصود.",
        )
    i = min(len(top) - 1, 1)
    sample = ", ".join(map(quoted, _filled(top[i])[:4]))
    return InputError(
        f"No plain number was found; row {numbers[i]} holds {sample}. Write each time as a "
        "number with no unit. For dates or clock times, add a column of elapsed hours or days, "
        "formatted as a number.",
        f"لم يُعثر على أعداد؛ ففي الصف {numbers[i]} نجد {sample}. اكتب كل زمن عددًا بلا وحدة قياس. "
        "وإن كانت بياناتك تواريخ أو أوقات ساعة فأضف عمودًا للساعات أو الأيام المنقضية بتنسيق عددي.",
    )
