"""Turn the term's records into rows: whose each file is, which are copies, and who is missing."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

from relkit.course.grading import corrections
from relkit.course.grading.corrections import Correction
from relkit.course.grading.ledger import Ledger
from relkit.course.grading.moodle import Assignment
from relkit.course.grading.records import Record, participant, sender
from relkit.course.grading.rows import Row
from relkit.files.reading.sheet import ltr
from relkit.practice.student import identity

Roster = dict[str, tuple[str, str]]


def build_rows(ledger: Ledger, assignments: list[Assignment], lines: list[Correction]) -> list[Row]:
    rows = [_row(record, ledger) for record in ledger.records]
    everyone = (who for each in assignments for who in each.sheet.participants if who.student_id)
    roster = {identity(who.student_id): (who.student_id, who.name) for who in everyone}
    roster |= ledger.roster
    _follow_moodle(rows, assignments, roster)
    corrections.apply_owners(lines, rows)
    rows = _without_copies(rows)
    counted = (row for row in rows if row.items and "id_of_another" not in row.flags)
    for group in _groups(counted, lambda row: (row.student, row.lesson)):
        for row in group if len(group) > 1 else ():
            row.flags.append("duplicate_id")
    for row in rows:
        listed = roster.get(row.student, ("", ""))[1]
        row.name = row.name or listed or sender(row.record.file)
        if roster and row.student_id and row.student not in roster and "left_out" not in row.flags:
            row.flags.append("not_on_roster")
    rows += _missing(rows, roster)
    corrections.apply_marks(lines, rows)
    return sorted(rows, key=lambda r: (not r.items, r.lesson, r.student, r.record.file))


def _row(record: Record, ledger: Ledger) -> Row:
    items = ledger.papers.get(record.paper, [])
    flags = record.statuses + ["no_id"] * bool(items and not record.typed_id)
    out_of = sum(item.points for item in items) if items else None
    return Row(record, record.typed_id, record.name, record.lesson, items, flags, out_of)


def _groups(rows: Iterable[Row], by: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[by(row)].append(row)
    return list(groups.values())


def _follow_moodle(rows: list[Row], assignments: list[Assignment], roster: Roster) -> None:
    """Moodle knows who sent a file, which is surer than what was typed in it."""
    senders = {who.number: (who, a.lesson) for a in assignments for who in a.sheet.participants}
    for row in rows:
        if (number := participant(row.record.file)) not in senders:
            continue
        who, lesson = senders[number]
        row.lesson, row.name = row.lesson or lesson, who.name or row.name
        if who.student_id and identity(who.student_id) != row.student:
            if row.student_id:
                row.flags.append("id_of_another" if row.student in roster else "mistyped_id")
            row.student_id = who.student_id


def _without_copies(rows: list[Row]) -> list[Row]:
    """Copies count once, unless they are known to be different students'."""
    readable = (r for r in rows if r.items and r.record.work)
    merged = set()
    for same in _groups(readable, lambda row: row.record.work):
        senders = {participant(row.record.file) for row in same}
        if len(same) > 1 and (len(senders) > 1 or senders == {""}):
            for row in same:
                row.flags.append("identical_files")
        for first, *others in _groups(same, lambda row: row.student):
            if len({participant(row.record.file) for row in (first, *others)} - {""}) <= 1:
                first.copies = [row.record for row in others]
                merged |= set(others)
        for row in (row for row in same if row not in merged):
            elsewhere = ", ".join(r.record.key for r in same if r.record not in row.records)
            if elsewhere:
                row.notes.append((f"The same as: {elsewhere}", f"مطابق للملف: {elsewhere}"))
    return [row for row in rows if row not in merged]


def _missing(rows: list[Row], roster: Roster) -> list[Row]:
    handed_in = {(row.student, row.lesson) for row in rows if "left_out" not in row.flags}
    missing = []
    for lesson in sorted({row.lesson for row in rows if row.items} or {""}):
        records = [r for row in rows if row.lesson in ("", lesson) for r in row.records]
        for student, (student_id, name) in roster.items():
            if (student, lesson) in handed_in:
                continue
            row = Row(Record("", [""]), student_id, name, lesson, flags=["missing"])
            marks = [text for text in (student_id, name) if len(text) > 3]
            for record in (r for r in records if any(text in r.file for text in marks)):
                file = f"{record.file} {record.key}"
                row.notes.append((f"Perhaps theirs: {file}", f"لعل هذا ملفه: {ltr(file)}"))
            missing.append(row)
    return missing
