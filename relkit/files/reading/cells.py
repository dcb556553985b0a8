"""Any text table or workbook as rows of cells. The content decides, not the file's ending."""

from relkit.errors import InputError
from relkit.files.reading.sheet import Sheet, tidy
from relkit.files.reading.source import Source, content_of
from relkit.files.reading.text import read_text
from relkit.files.reading.workbook import is_workbook, read_workbook


def read_cells(
    path: Source, *, sheet: str | int | None = None, encoding: str | None = None
) -> list[list[str]]:
    """Every cell as text, with Western digits and no direction marks or outer spaces.

    Item 0 is the file's row 1. Empty rows are kept, and rows may differ in length.
    A workbook's whole number has no ".0", so an ID reads as it was typed.
    """
    return [list(map(tidy, row)) for row in read_sheet(path, sheet, encoding).rows]


def read_sheet(
    source: Source, sheet: str | int | None, encoding: str | None, decimal: str | None = None
) -> Sheet:
    content = content_of(source)
    if is_workbook(content):
        return read_workbook(content, sheet)
    if sheet is not None:
        raise InputError(
            "This is a text file, which has no sheets. Leave sheet out.",
            "هذا ملف نصي لا أوراق فيه. احذف المُدخل sheet.",
        )
    return read_text(content, encoding, decimal)
