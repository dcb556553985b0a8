"""Add rows to a lecturer's xlsx workbook, and leave every other byte of its content alone.

A library would write the workbook anew, without its charts or the values of its formulas.
"""

import io
import re
import zipfile
from collections.abc import Sequence
from xml.sax.saxutils import escape

from relkit.errors import InputError
from relkit.files.reading.cells import read_cells


def with_rows(content: bytes, added: Sequence[Sequence[object]]) -> bytes | None:
    """The workbook with `added` at the end of the sheet that is read; None if that fails."""
    before = read_cells(content)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        for name in (name for name in parts if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
            copy = io.BytesIO()
            with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as book:
                for part, xml in {**parts, name: _extended(parts[name], added)}.items():
                    book.writestr(part, xml)
            after = read_cells(copy.getvalue())
            if after[: len(before)] == before and len(after) >= len(before) + len(added):
                return copy.getvalue()
    except (zipfile.BadZipFile, InputError):
        pass
    return None


def _extended(xml: bytes, added: Sequence[Sequence[object]]) -> bytes:
    last = max(map(int, re.findall(rb'<row [^>]*?\br="(\d+)"', xml)), default=0)
    rows = "".join(
        f'<row r="{number}">{"".join(_cell(n, number, value) for n, value in enumerate(row))}</row>'
        for number, row in enumerate(added, last + 1)
    )
    end = b"%d" % (last + len(added))
    xml = re.sub(rb'(<dimension ref="[A-Z]+\d+:[A-Z]+)\d+', lambda found: found[1] + end, xml)
    return xml.replace(b"</sheetData>", rows.encode(errors="replace") + b"</sheetData>")


def _cell(column: int, row: int, value: object) -> str:
    letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
    if not isinstance(value, str):
        return f'<c r="{letters}{row}"><v>{value}</v></c>'
    text = escape(re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", value))
    return f'<c r="{letters}{row}" t="inlineStr"><is><t>{text}</t></is></c>' if text else ""
