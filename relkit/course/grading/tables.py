"""marks.csv, with a row for each notebook, and term.csv, with a row for each student."""

from collections import defaultdict

from relkit.course.grading.rows import Row, decisive
from relkit.course.grading.statuses import STATUSES
from relkit.language import message

Table = list[list[object]]
_ORDINARY = ("graded", "to_mark", "missing", "corrected", "left_out")


def details(row: Row) -> list[tuple[str, str]]:
    """What the statuses leave unsaid, in English and in Arabic."""
    record, said = row.record, list(row.notes)
    if names := ", ".join(row.unconfirmed_names):
        said.append((f"Shown as correct: {names}.", f"ظهرت صحيحة في الدفتر: {names}."))
    if record.typed_id and record.typed_id.lstrip("0") != row.student_id.lstrip("0"):
        said.append((f"Typed ID: {record.typed_id}.", f"الرقم المكتوب: {record.typed_id}."))
    if record.points_before is not None:
        before = f"{record.points_before:g}"
        said.append(
            (
                f"Sent or marked again. Automatic points before: {before}.",
                f"أُعيد إرساله أو تصحيحه، وكانت درجته الآلية من قبل {before}.",
            )
        )
    reasons = [row.owner_reason, *(f"{q}: {change.reason}" for q, change in row.changes.items())]
    return said + [(text, text) for text in (*reasons, record.error) if text]


def marks_table(rows: list[Row]) -> Table:
    questions = [f"q{n}" for n in range(1, max(len(row.items) for row in rows) + 1)]
    ending = ["total", "out_of", "status", "note", "file", "feedback", "file_key"]
    table: Table = [["student_id", "name", "lesson", *questions, *ending]]
    for row in rows:
        marks = {item.name: row.mark(item) for item in row.items}
        notes = [STATUSES[status] for status in row.statuses if status not in ("graded", "to_mark")]
        note = " ".join(message(*words) for words in notes + details(row)).replace("\n", " ")
        files = " | ".join(record.file for record in row.records)
        keys = " | ".join(record.key for record in row.records)
        outcome = [row.total, row.out_of, " ".join(row.statuses), note, files, row.page, keys]
        table.append([row.student_id, row.name, row.lesson, *map(marks.get, questions), *outcome])
    return table


def term_table(rows: list[Row]) -> Table:
    """A mark that is not final stands as its status, and the student then has no total yet."""
    out_of: dict[str, float] = defaultdict(float)
    students: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if (row.student_id or row.items) and "left_out" not in row.flags:
            students[row.student].append(row)
            if row.lesson:
                out_of[row.lesson] = max(out_of[row.lesson], row.out_of or 0)
    lessons = sorted(out_of)
    table: Table = [["student_id", "name", *lessons, "total", "so_far", "out_of", "flags"]]
    for _, own in sorted(students.items()):
        cells = [_cell([row for row in own if row.lesson == lesson]) for lesson in lessons]
        so_far = sum(cell for cell in cells if not isinstance(cell, str))
        waiting = any(isinstance(cell, str) and cell != "missing" for cell in cells)
        flags = dict.fromkeys(
            f"{row.lesson.partition('_')[0]}:{status}"
            for row in own
            for status in row.statuses
            if status not in _ORDINARY
        )
        name = next((row.name for row in own if row.name), "")
        totals = ["pending" if waiting else so_far, so_far, sum(out_of.values())]
        table.append([own[0].label, name, *cells, *totals, " ".join(flags)])
    return table


def _cell(rows: list[Row]) -> float | str:
    if not rows:
        return "missing"
    row = decisive(rows)
    return row.held_by or row.total or 0
