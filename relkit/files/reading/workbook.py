"""A workbook (xlsx, xls or ods) to cells, through python-calamine."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from numbers import Integral
from typing import TYPE_CHECKING

from relkit.errors import InputError
from relkit.files.reading.advice import Choice, question
from relkit.files.reading.numerals import is_number
from relkit.files.reading.sheet import (
    MAX_UNPACKED_MB,
    Cell,
    Row,
    Sheet,
    check_size,
    literal,
    quoted,
    tidy,
    too_large,
)

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# calamine gives a failed formula as an empty cell, and a row of them would vanish without a word.
# These edits, made to a copy in memory, turn such cells into text: (quick test, pattern, edit).
SHOW_ERRORS = (
    (b't="e"', rb'(<(?:\w+:)?c [^>]*)\bt="e"', rb'\1t="str"'),
    (
        b"</f>",
        rb'(<c (?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>',
        rb"\1<v>#UNCALCULATED</v></c>",
    ),
    (
        b'value-type="error"',
        rb'office:value-type="\w+" office:[\w-]+="[^"]*" calcext:value-type="error"',
        rb'office:value-type="string"',
    ),
)
# In xls, the BOOLERR and FORMULA records that hold an error. Each starts with its row and column.
XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)...\x01|\x06\x00..(...\x00)..\x02\x00....\xff\xff", re.DOTALL
)
XLSX_FILLED_CELL = rb'c r="([A-Z]{1,3})(\d+)"[^>/]*><(?!/)'


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLD_EXCEL))


def read_workbook(content: bytes, sheet: str | int | None) -> Sheet:
    from python_calamine import CalamineWorkbook

    try:
        prepared = _prepared(content) if content.startswith(ZIP) else content
        with CalamineWorkbook.from_filelike(io.BytesIO(prepared)) as book:
            chosen, names = _choose(book, sheet), book.sheet_names
        rows = _rows(chosen)
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        raise InputError(
            "This file cannot be opened as a workbook: it is damaged, has a password, or is of "
            "another kind. Open it in a spreadsheet program and save it as xlsx or CSV.",
            "تعذّر فتح هذا الملف مصنفًا، فهو تالف أو محمي بكلمة مرور أو من نوع آخر. "
            "افتحه في برنامج جداول واحفظه بصيغة xlsx أو CSV.",
        ) from error
    if content.startswith(OLD_EXCEL):
        _show_xls_errors(content, rows)
    result = Sheet(rows)
    if others := ", ".join(quoted(name) for name in names if name != chosen.name):
        result.notes.append(
            (
                f"Read the sheet {quoted(chosen.name)}, and not {others}.",
                f"قُرئت الورقة {quoted(chosen.name)} دون {others}.",
            )
        )
    return result


def _prepared(content: bytes) -> bytes:
    """Check the size before calamine sets memory aside, and make failed formulas visible."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 10**6:
            raise too_large(
                f"{MAX_UNPACKED_MB} MB for a workbook once unpacked",
                f"{MAX_UNPACKED_MB} ميغابايت للمصنف بعد فك ضغطه",
            )
        edited = {}
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml|content\.xml", name):
                xml = original = archive.read(name)
                (_check_ods_extent if name == "content.xml" else _check_xlsx_extent)(xml)
                for sign, pattern, replacement in SHOW_ERRORS:
                    xml = re.sub(pattern, replacement, xml) if sign in xml else xml
                if xml != original:
                    edited[name] = xml
        if not edited:
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
            for name in archive.namelist():
                target.writestr(name, edited.get(name) or archive.read(name))
        return copy.getvalue()


def _check_xlsx_extent(xml: bytes) -> None:
    """One stray cell far down and far right would make a rectangle of billions."""
    last = re.match(rb".*" + XLSX_FILLED_CELL, xml, re.DOTALL)
    if last:
        columns = set(re.findall(XLSX_FILLED_CELL.replace(rb"(\d+)", rb"\d+"), xml))
        width = max(sum((c - 64) * 26**i for i, c in enumerate(name[::-1])) for name in columns)
        check_size(int(last[2]), int(last[2]) * width)


def _check_ods_extent(xml: bytes) -> None:
    """The same for ods, which stores a run of equal rows or cells once, with a count."""
    row = column = width = 0
    for tag in re.finditer(rb"<table:(?:covered-)?table(|-row|-cell)[ >/]([^<]*)", xml):
        kind, attributes = tag.groups()
        repeated = re.search(rb'-repeated="(\d+)"', attributes)
        step = int(repeated[1]) if repeated else 1
        if kind == b"-cell":
            column += step
            if b"value-type" in attributes:
                width = max(width, column)
                check_size(row, row * width)
        elif kind == b"-row":
            row, column = row + step, 0
        else:
            row = width = 0


def _choose(book: CalamineWorkbook, sheet: str | int | None) -> CalamineSheet:
    names = book.sheet_names
    listed = ", ".join(map(quoted, names))
    if sheet is not None:
        if isinstance(sheet, Integral) and 1 <= sheet <= len(names):
            return book.get_sheet_by_index(int(sheet) - 1)
        for name in names:
            if isinstance(sheet, str) and tidy(name).casefold() == tidy(sheet).casefold():
                return book.get_sheet_by_name(name)
        raise InputError(
            f"sheet is {sheet!r}: give one of {listed}, or its position, counting from 1.",
            f"قيمة sheet هي {sheet!r}: اختر واحدة من {listed}، أو اكتب ترتيبها بدءًا من 1.",
        )
    filled, numeric = [], []
    for about in book.sheets_metadata:
        if about.typ == type(about.typ).WorkSheet and about.visible == type(about.visible).Visible:
            page = book.get_sheet_by_name(about.name)
            if page.end is not None:
                filled.append(page)
                if any(is_number(_cell(cell)) for row in page.to_python(nrows=200) for cell in row):
                    numeric.append(page)
        if len(numeric) > 1:
            break
    pages = numeric or filled or [book.get_sheet_by_index(0)]
    if len(pages) > 1:
        raise question(
            f"More than one sheet holds data. The sheets are {listed}.",
            f"توجد بيانات في أكثر من ورقة، والأوراق هي {listed}.",
            (
                Choice(
                    f"sheet={literal(page.name)}",
                    f"the sample is in {quoted(page.name)}",
                    f"كانت العينة في {quoted(page.name)}",
                )
                for page in pages
            ),
        )
    return pages[0]


def _rows(page: CalamineSheet) -> list[Row]:
    if page.end is None:
        return []
    height, width = page.end[0] + 1, page.end[1] + 1
    check_size(height, height * width)
    lines, rows = page.to_python(skip_empty_area=False), []
    while lines:  # to hold one copy only
        rows.append(tuple(map(_cell, lines.pop())))
    return rows[::-1]


def _cell(value: object) -> Cell:
    """Dates, durations and TRUE become text, so that none of them can pass for a number."""
    if isinstance(value, str | float):
        return value
    return float(value) if type(value) is int else str(value)


def _show_xls_errors(content: bytes, rows: list[Row]) -> None:
    """The records do not name their sheet, so only cells that came out empty are marked."""
    for match in XLS_ERROR.finditer(content):
        i, j = struct.unpack("<HH", match[1] or match[2])
        if i < len(rows) and j < len(rows[i]) and rows[i][j] == "":
            rows[i] = (*rows[i][:j], "#ERROR", *rows[i][j + 1 :])
