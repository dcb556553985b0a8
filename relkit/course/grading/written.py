"""The sheet in which the lecturer marks written answers. Rows are only ever added to it."""

import re
from pathlib import Path
from typing import NamedTuple

from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.rows import Row
from relkit.errors import InputError
from relkit.files.reading.cells import read_cells

SHEET = "written_marks.csv"
COLUMNS = ["key", "lesson", "question", "student_id", "out_of", "mark", "comment"]


class Entry(NamedTuple):
    mark: float | None
    comment: str
    place: tuple[str, int]


def _refusal(place: tuple[str, int], english: str, arabic: str) -> InputError:
    file, row = place
    return InputError(f"{file}, row {row}: {english}", f"{file}، الصف {row}: {arabic}")


def _table(path: Path) -> tuple[list[list[str]], int, list[str]]:
    """The rows, the index of the header among them, and the columns' names."""
    try:
        rows = read_cells(path)
    except InputError as error:
        raise error.within(path.name) from None
    for index, row in enumerate(rows):
        names = [cell.lower() for cell in row]
        if names.count("key") == names.count("mark") == 1:
            return rows, index, names
    raise InputError(
        f"{path.name} needs one column headed key and one headed mark. Put those headings back.",
        f"يلزم في {path.name} عمود واحد عنوانه key وآخر عنوانه mark. أعد هذين العنوانين.",
    )


def read_entries(folder: Path) -> dict[str, Entry]:
    """What was entered, also in a copy that Excel or LibreOffice saved as a workbook."""
    entries: dict[str, Entry] = {}
    for ending in (".csv", ".xlsx", ".xls", ".ods"):
        path = (folder / SHEET).with_suffix(ending)
        if not path.exists():
            continue
        rows, header, names = _table(path)
        for number, row in enumerate(rows[header + 1 :], header + 2):
            cells, place = dict(zip(names, row, strict=False)), (path.name, number)
            key, typed = cells.get("key", "").lower(), cells.get("mark", "")
            comment = cells.get("comment", "").removeprefix("'")
            if key == "key" or not (typed or comment):
                continue
            if not re.fullmatch("k[0-9a-f]{10}", key):
                raise _refusal(
                    place,
                    "the key is missing or changed. Copy it from written.html, or delete the row.",
                    "المفتاح key مفقود أو معدَّل. انسخه من written.html أو احذف الصف.",
                )
            entries[key] = _merged(entries.get(key), Entry(_number(typed, place), comment, place))
    return entries


def _number(typed: str, place: tuple[str, int]) -> float | None:
    plain = re.sub("[,٫،]", ".", typed.removeprefix("'"))
    if typed and not re.fullmatch(r"(\d+\.?\d*|\.\d+)([eE][-+]\d+)?", plain):
        raise _refusal(
            place,
            f"the mark is {typed!r}. Type a number such as 2 or 2.5, or leave it empty.",
            f"الدرجة المكتوبة {typed!r}. اكتب عددًا مثل 2 أو 2.5، أو اترك الخانة فارغة.",
        )
    return float(plain) if typed else None


def _merged(old: Entry | None, new: Entry) -> Entry:
    if old is None:
        return new
    if None not in (old.mark, new.mark) and old.mark != new.mark:
        file, row = old.place
        raise _refusal(
            new.place,
            f"the same answer has another mark in {file}, row {row}. Clear one of the two.",
            f"للإجابة نفسها درجة أخرى في {file}، الصف {row}. امسح إحدى الدرجتين.",
        )
    return (old if new.mark is None else new)._replace(comment=new.comment or old.comment)


def apply_and_extend(rows: list[Row], folder: MarksFolder) -> None:
    """Give each row its entered marks, and add a line to the sheet for each new answer."""
    entries, path = read_entries(folder.path), folder.path / SHEET
    table, _, names = _table(path) if path.exists() else ([COLUMNS], 0, COLUMNS)
    listed = {cell.lower() for line in table for cell in line}
    added: list[list[object]] = []
    answers = [(row, q) for row in rows for q in row.questions if row.needs_reading(q)]
    for row, question in sorted(answers, key=lambda p: (p[0].submission.lesson, p[1].name)):
        key, who = row.written_key(question), row.submission
        if entry := entries.get(key):
            if entry.mark is not None and entry.mark > question.points:
                raise _refusal(
                    entry.place,
                    f"the mark is {entry.mark:g}, but the question is out of {question.points:g}.",
                    f"الدرجة {entry.mark:g}، والدرجة الكاملة للسؤال {question.points:g}. صحّحها.",
                )
            row.entered[question.name] = entry.mark, entry.comment
        if key not in listed:
            listed.add(key)
            values = [key, who.lesson, question.name, who.student_id or who.file, question.points]
            cells = dict(zip(COLUMNS, values, strict=False))
            added.append([cells.get(name, "") for name in names])
    if added or not path.exists():
        folder.write_table(SHEET, [*table, *added])
