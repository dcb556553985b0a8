"""Moodle, there and back: who sent each file, the worksheet filled in, and the feedback zip."""

import csv
import io
import re
import zipfile
from collections import Counter
from itertools import count
from typing import NamedTuple

from relkit.course.grading.feedback import feedback
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.ledger import Ledger
from relkit.course.grading.records import Record, participant
from relkit.course.grading.rows import Row, decisive
from relkit.course.grading.worksheet import Participant, Worksheet, worksheet
from relkit.errors import InputError
from relkit.files.saving.sheets import csv_text
from relkit.practice.student import identity


class Assignment(NamedTuple):
    name: str
    lesson: str
    sheet: Worksheet


class Remark(NamedTuple):
    """A participant whose grade was not filled in, or was changed."""

    assignment: str
    who: Participant
    english: str
    arabic: str


def add_worksheet(ledger: Ledger, rows: list[list[str]], file: str) -> None:
    """A later download of the same assignment's worksheet takes the place of the earlier."""
    sheet = worksheet(rows, file)
    lessons = _lessons(sheet, ledger.records).most_common(2)
    if not lessons:
        raise InputError(
            f"No exercise came from a participant in {file}. Give the worksheet and the download "
            "of the same assignment, with the names that Moodle gave the files inside it.",
            f"لم يصل أي دفتر تمارين من المشاركين في {file}. أعطِ ورقة العمل والتسليمات من الواجب "
            "نفسه، ولا تغيّر الأسماء التي وضعها Moodle للملفات داخلها.",
        )
    if len(lessons) == 2 and lessons[1][1] > lessons[0][1] / 2:
        raise InputError(
            f"{file} has one grade for each student, but its files are of several lessons. "
            "Make an assignment for each lesson, or grade without --moodle.",
            f"في {file} علامة واحدة لكل طالب، وملفاته من دروس عدة. اجعل لكل درس واجبًا مستقلًا، "
            "أو صحّح من غير الخيار --moodle.",
        )
    lesson = re.sub(r"[^\w-]", "_", lessons[0][0])
    names = (f"{lesson}-{n}" if n > 1 else lesson for n in count(1))
    free = next(name for name in names if name not in ledger.worksheets)
    same = (each.name for each in assignments(ledger) if each.sheet.numbers & sheet.numbers)
    ledger.worksheets[next(same, free)] = rows


def assignments(ledger: Ledger) -> list[Assignment]:
    typed = {identity(record.typed_id) for record in ledger.records} - {""}
    found = []
    for name, rows in ledger.worksheets.items():
        sheet = worksheet(rows, name)
        # A site may keep other numbers there than those that its students know as their IDs.
        if not typed & {identity(each.student_id) for each in sheet.participants}:
            sheet.participants[:] = [each._replace(student_id="") for each in sheet.participants]
        lesson = next((name for name, _ in _lessons(sheet, ledger.records).most_common()), "")
        found.append(Assignment(name, lesson, sheet))
    return found


def _lessons(sheet: Worksheet, records: list[Record]) -> Counter[str]:
    numbers = sheet.numbers
    return Counter(r.lesson for r in records if r.lesson and participant(r.file) in numbers)


def write_back(known: list[Assignment], rows: list[Row], folder: MarksFolder) -> list[Remark]:
    """Only a final mark is filled in. Moodle leaves a student with an empty grade as they were."""
    remarks = []
    for name, lesson, sheet in known:
        table, pages, grade = [sheet.headings], {}, sheet.columns["grade"]
        candidates = [row for row in rows if row.lesson == lesson]
        for who in sheet.participants:
            cells, row = _as_text(who.cells, sheet), _row_of(who, candidates)
            held = row.held_by if row else "missing"
            if row and row.total is not None and row.out_of and not held:
                cells[grade] = _grade(row.total / row.out_of * who.maximum, who, sheet)
                pages[_feedback_name(who)] = feedback([row])
                before = who.cells[grade].strip()
                if before and _number(before) != _number(cells[grade]):
                    english = f"Moodle has {before}; the upload makes it {cells[grade]}."
                    arabic = f"علامته في Moodle هي {before}، وستصير بعد الرفع {cells[grade]}."
                    remarks.append(Remark(name, who, english, arabic))
            else:
                remarks.append(Remark(name, who, f"Not filled in: {held}", f"لم تُملأ: {held}"))
            table.append(cells)
        text = io.StringIO()
        csv.writer(text).writerows(table)
        folder.write(f"moodle/{name}.csv", "\ufeff" + text.getvalue())
        folder.write(f"moodle/{name}-feedback.zip", _zipped(pages))
    return remarks


def _row_of(who: Participant, rows: list[Row]) -> Row | None:
    """Their own upload; or, by ID, work that came another way or that the lecturer marked."""
    if who.student_id:
        own = [row for row in rows if row.student == identity(who.student_id)]
    else:
        own = [row for row in rows if who.number in (participant(r.file) for r in row.records)]
        waived = {row.student for row in own if "left_out" in row.flags}
        own += [row for row in rows if row.student in waived and not participant(row.record.file)]
    marked = [row for row in own if row.total is not None and "id_of_another" not in row.flags]
    if len(marked) > 1:  # even under two IDs, one sender has one grade
        return Row(marked[0].record, "", "", "", flags=["duplicate_id"])
    return decisive(own) if own else None


def _grade(value: float, who: Participant, sheet: Worksheet) -> str:
    text = f"{min(round(value, 2), who.maximum):.2f}"
    return text.replace(".", ",") if "," in who.cells[sheet.columns["maxgrade"]] else text


def _number(text: str) -> str:
    whole, _, fraction = text.replace(",", ".").partition(".")
    return f"{whole}.{fraction.rstrip('0')}"


def _as_text(cells: list[str], sheet: Worksheet) -> list[str]:
    """Keep students' words from running as formulas. Moodle reads back only the last columns."""
    end = sheet.columns["lastmodifiedgrade"]
    (safe,) = csv.reader(io.StringIO(csv_text([cells[:end]]).removeprefix("\ufeff"), newline=""))
    return ["-" if cell == "'-" else cell for cell in safe] + cells[end:]


def _feedback_name(who: Participant) -> str:
    """Moodle splits the name at underscores, and skips one that starts with a dot or a tilde."""
    name = " ".join(re.findall(r"[^\W_]+", who.name))[:60] or "Participant"
    return f"{name}_{who.number}_assignsubmission_file_feedback.html"


def _zipped(pages: dict[str, str]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, page in pages.items():
            entry = zipfile.ZipInfo(name)  # undated, so that the same pages make the same file
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, page.encode(errors="replace"), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
