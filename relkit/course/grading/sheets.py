"""The sheets that a lecturer types in, in whichever form a spreadsheet has saved them."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from relkit.errors import InputError
from relkit.files.reading.cells import read_sheet
from relkit.files.reading.sheet import tidy
from relkit.files.reading.source import content_of
from relkit.practice.student import clean_id

ENDINGS = (".csv", ".xlsx", ".xls", ".ods")


class Place(NamedTuple):
    file: str
    row: int

    def refusal(self, english: str, arabic: str) -> InputError:
        return InputError(
            f"{self.file}, row {self.row}: {english}", f"{self.file}، الصف {self.row}: {arabic}"
        )


class Table(NamedTuple):
    path: Path
    rows: list[list[str]]
    header: int
    names: list[str]

    def lines(self) -> Iterator[tuple[Place, dict[str, str]]]:
        """Each row below the headings, by column. A repeated row of headings is passed over."""
        for number, row in enumerate(self.rows[self.header + 1 :], self.header + 2):
            if any(row) and list(map(_name, row)) != self.names:
                cells = [cell.removeprefix("'") for cell in row] + [""] * len(self.names)
                yield Place(self.path.name, number), dict(zip(self.names, cells, strict=False))


def saved_forms(path: Path) -> list[Path]:
    return [form for ending in ENDINGS if (form := path.with_suffix(ending)).exists()]


def raw_rows(path: Path, heading: str) -> list[list[str]]:
    """The cells as typed. The mark beside `heading` parts them, whatever their text holds."""
    try:
        content = content_of(path)
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            content = content.decode("utf-16", "replace").encode("utf-8-sig")
        sheet = read_sheet(content, None, None) if content[:2] in (b"PK", b"\xd0\xcf") else None
        beside = rb'(?i)\b(?:%b)"? *([,;\t|])|([,;\t|]) *"?(?:%b)\b' % ((heading.encode(),) * 2)
        found = re.search(beside, content)
        if sheet is None and found and b"sep=" not in content[:10].lower():
            mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
            declared = b"sep=%b\n" % (found[1] or found[2])
            rows = read_sheet(mark + declared + content.removeprefix(mark), None, None).rows[1:]
        else:
            rows = (sheet or read_sheet(content, None, None)).rows
    except InputError as error:
        raise error.within(path.name) from None
    return [[cell if isinstance(cell, str) else tidy(cell) for cell in row] for row in rows]


def read_table(path: Path, needed: list[str], beside: str = "mark") -> Table:
    rows = [list(map(tidy, row)) for row in raw_rows(path, beside)]
    for index, row in enumerate(rows):
        names = list(map(_name, row))
        if all(names.count(name) == 1 for name in needed):
            return Table(path, rows, index, names)
    raise InputError(
        f"{path.name} needs one column under each of: {', '.join(needed)}. Put them back.",
        f"يلزم في {path.name} عمود واحد لكل عنوان من هذه: {', '.join(needed)}. أعد هذه العناوين.",
    )


def _name(heading: str) -> str:
    return "_".join(heading.lower().replace("-", " ").split())


def read_mark(typed: str, place: Place) -> float | None:
    plain = re.sub("[,٫،]", ".", typed)
    if typed and not re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]\d+)?", plain):
        raise place.refusal(
            f"the mark is {typed!r}. Type a number such as 2 or 2.5, or leave it empty.",
            f"الدرجة المكتوبة {typed!r}. اكتب عددًا مثل 2 أو 2.5، أو اترك الخانة فارغة.",
        )
    return float(plain) if typed else None


def check_mark(mark: float | None, out_of: float, place: Place) -> None:
    if mark is not None and mark > out_of:
        raise place.refusal(
            f"the mark is {mark:g}, but it is out of {out_of:g}. Correct it.",
            f"الدرجة {mark:g}، والدرجة الكاملة {out_of:g}. صحّحها.",
        )


def read_id(cell: str) -> str:
    """Undo a spreadsheet's number format: 2,025,001 and 2025001.00 are 2025001."""
    cell = clean_id(cell.removeprefix("'"))
    if re.fullmatch(r"\d+[.,٫]00?", cell):
        return re.split("[.,٫]", cell)[0]
    return re.sub(r"\D", "", cell) if re.fullmatch(r"\d{1,3}([,٬]\d{3})+", cell) else cell


def whole_id(cell: str, place: Place) -> str:
    student_id = read_id(cell)
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", student_id):
        raise place.refusal(
            f"the ID is cut short ({student_id!r}). Format the column as text, and retype it.",
            f"الرقم الجامعي مختصر ({student_id!r}). اجعل تنسيق العمود نصًا واكتب الرقم كاملًا.",
        )
    return student_id
