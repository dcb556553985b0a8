"""The sheet in which the lecturer marks written answers. Rows are only ever added to it."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from relkit.course.grading import sheets, workbooks
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.rows import Row
from relkit.course.grading.sheets import Place, Table
from relkit.files.saving.sheets import csv_text

SHEET = "written_marks.csv"
COLUMNS = ["key", "lesson", "question", "student_id", "out_of", "mark", "comment"]
Line = dict[str, object]


class Entry(NamedTuple):
    mark: float | None
    comment: str
    place: Place


def tables(folder: Path) -> list[Table]:
    """The sheet, and any copy that Excel or LibreOffice saved as a workbook."""
    return [sheets.read_table(path, ["key", "mark"]) for path in sheets.saved_forms(folder / SHEET)]


def read_entries(folder: Path) -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    for place, cells in (line for table in tables(folder) for line in table.lines()):
        key, typed, comment = cells["key"].lower(), cells["mark"], cells.get("comment", "")
        if key == "key" or not (typed or comment):
            continue
        if not re.fullmatch("k[0-9a-f]{10}", key):
            raise place.refusal(
                "the key is missing or changed. Copy it from written.html, or delete the row.",
                "المفتاح key مفقود أو معدَّل. انسخه من written.html أو احذف الصف.",
            )
        entry = Entry(sheets.read_mark(typed, place), comment, place)
        entries[key] = _merged(entries.get(key), entry)
    return entries


def _merged(old: Entry | None, new: Entry) -> Entry:
    if old is None:
        return new
    if None not in (old.mark, new.mark) and old.mark != new.mark:
        file, row = old.place
        raise new.place.refusal(
            f"the same answer has another mark in {file}, row {row}. Clear one of the two.",
            f"للإجابة نفسها درجة أخرى في {file}، الصف {row}. امسح إحدى الدرجتين.",
        )
    return (old if new.mark is None else new)._replace(comment=new.comment or old.comment)


def apply_and_extend(rows: list[Row], folder: MarksFolder) -> None:
    """Give each row its entered marks, and add a line to the sheet for each new answer."""
    entries = read_entries(folder.path)
    lines: dict[str, Line] = {}
    answers = [(row, item) for row in rows for item in row.items if row.needs_reading(item)]
    for row, item in sorted(answers, key=lambda pair: (pair[0].lesson, pair[1].name)):
        keys = [key for record in row.records for key in record.answers[item.name].keys]
        typed = [key for key in keys if key in entries]
        if key := min(typed, key=lambda key: entries[key].mark is None, default=""):
            sheets.check_mark(entries[key].mark, item.points, entries[key].place)
            row.entered[item.name] = entries[key].mark, entries[key].comment
            if key != keys[0]:
                row.notes.append(
                    (
                        f"{item.name} keeps a mark given before all its words were found.",
                        f"احتفظ السؤال {item.name} بدرجة وُضعت قبل العثور على إجابته كاملة.",
                    )
                )
        values = [keys[0], row.lesson, item.name, row.label, item.points]
        lines.setdefault(keys[0], dict(zip(COLUMNS, values, strict=False)))
    _extend(lines, folder)


def _extend(lines: dict[str, Line], folder: MarksFolder) -> None:
    found = tables(folder.path)
    if not found:
        folder.write_table(SHEET, [COLUMNS, *_cells(list(lines.values()), COLUMNS)])
    for table in found:
        listed = {cell.lower() for row in table.rows for cell in row}
        new = [line for key, line in lines.items() if key not in listed]
        if not new:
            continue
        added = _cells(new, table.names)
        if table.path.name == SHEET:
            _extend_text(table, added, folder)
        elif longer := workbooks.with_rows(table.path.read_bytes(), added):
            folder.replace(table.path.name, longer)
        else:
            if not (folder.path / SHEET).exists():
                folder.write_table(SHEET, [COLUMNS, *_cells(new, COLUMNS)])
            folder.notice(
                f"Rows cannot be added to {table.path.name}: the new ones are in {SHEET}. "
                "Mark them there, or keep your workbook as xlsx.",
                f"تعذّرت إضافة صفوف إلى {table.path.name}، فوُضعت الصفوف الجديدة في {SHEET}. "
                "ضع درجاتها هناك، أو احفظ مصنّفك بصيغة xlsx.",
            )


def _extend_text(table: Table, added: list[list[object]], folder: MarksFolder) -> None:
    content = table.path.read_bytes()
    if content.startswith(codecs.BOM_UTF8 + ",".join(table.names).encode()):
        more = csv_text(added).encode().removeprefix(codecs.BOM_UTF8)
        folder.replace(SHEET, content.rstrip(b"\r\n") + b"\r\n" + more)
    else:
        folder.write_table(SHEET, [*table.rows, *added])


def _cells(lines: list[Line], names: list[str]) -> list[list[object]]:
    return [[line.get(name, "") for name in names] for line in lines]
