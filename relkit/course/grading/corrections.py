"""The sheet in which the lecturer changes a mark, or says whose a file is. It is only ever read."""

from collections import defaultdict
from typing import NamedTuple

from relkit.course.grading import sheets
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.records import Record
from relkit.course.grading.rows import TOTAL, Change, Row
from relkit.course.grading.sheets import Place
from relkit.files.reading.sheet import tidy
from relkit.practice.student import identity

SHEET = "corrections.csv"
COLUMNS = ["file", "student_id", "lesson", "question", "mark", "reason"]
NOBODY = "NONE"


class Correction(NamedTuple):
    place: Place
    file: str
    student_id: str
    lesson: str
    question: str
    mark: float | None
    reason: str


def read_corrections(folder: MarksFolder) -> list[Correction]:
    paths = sheets.saved_forms(folder.path / SHEET)
    tables = [sheets.read_table(path, COLUMNS) for path in paths]
    return [_correction(place, cells) for table in tables for place, cells in table.lines()]


def offer_sheet(folder: MarksFolder) -> None:
    if not sheets.saved_forms(folder.path / SHEET):
        folder.write_table(SHEET, [COLUMNS])


def _correction(place: Place, cells: dict[str, str]) -> Correction:
    student_id = sheets.whole_id(cells["student_id"], place)
    question = cells["question"].lower().replace("المجموع", TOTAL)
    question = f"q{question}" if question.isdecimal() else question
    mark, file, lesson = sheets.read_mark(cells["mark"], place), cells["file"], cells["lesson"]
    if question or mark is not None:
        complete = question and mark is not None and (file or (student_id and lesson))
    else:
        complete = file and student_id
    if not complete:
        raise place.refusal(
            "to change a mark, fill in student_id, lesson, question and mark. To say whose a file "
            "is, fill in file and student_id. Otherwise delete the row.",
            "لتعديل درجة املأ الأعمدة student_id وlesson وquestion وmark، ولتحديد صاحب ملف املأ "
            "العمودين file وstudent_id، وإلا فاحذف الصف.",
        )
    if not cells["reason"]:
        raise place.refusal(
            "the reason is empty. Type one: the student will read it.",
            "خانة السبب reason فارغة. اكتب السبب، وسيطّلع عليه الطالب.",
        )
    return Correction(place, file, student_id, lesson, question, mark, cells["reason"])


def left_out(corrections: list[Correction], records: list[Record]) -> set[str]:
    lines = [line for line in corrections if line.file and line.student_id == NOBODY]
    return {record.key for record in records for line in lines if _names(line, record)}


def apply_owners(corrections: list[Correction], rows: list[Row]) -> None:
    """The marks stay those earned on the data of the ID that was typed."""
    said: dict[Row, Correction] = {}
    for line in (line for line in corrections if line.file and line.student_id):
        row = _row_of_file(line, rows)
        if identity(said.setdefault(row, line).student_id) != identity(line.student_id):
            raise _conflict(line, said[row])
        row.owner_reason = line.reason
        if line.student_id == NOBODY:
            row.flags, row.items, row.out_of = ["left_out"], [], None
            continue
        if row.student_id and identity(line.student_id) != row.student:
            row.name = ""  # it may be the other student's, like the ID
        row.student_id = line.student_id
        row.flags = [f for f in row.flags if f not in ("no_id", "mistyped_id", "id_of_another")]


def apply_marks(corrections: list[Correction], rows: list[Row]) -> None:
    out_of: dict[str, float] = defaultdict(float)
    for row in rows:
        out_of[row.lesson] = max(out_of[row.lesson], row.out_of or 0)
    said: dict[tuple[Row, str], Correction] = {}
    for line in corrections:
        if line.mark is None:
            continue
        row = _row_of_file(line, rows) if line.file else _row_of_student(line, rows)
        points = {item.name: item.points for item in row.items}
        if full := row.out_of or out_of[row.lesson]:
            points[TOTAL] = full
        if "left_out" in row.flags or not points:
            raise line.place.refusal(
                "this file is left out, or its lesson is unknown. Clear file and give student_id "
                "and lesson, once a notebook of that lesson has been marked.",
                "هذا الملف مستبعد أو درسه غير معروف. امسح خانة file واكتب student_id وlesson، "
                "بعد أن يُصحَّح دفتر واحد على الأقل من ذلك الدرس.",
            )
        if line.question not in points:
            raise line.place.refusal(
                f"the question is {line.question!r}. For this work, choose: {', '.join(points)}.",
                f"السؤال المكتوب {line.question!r}. اختر واحدًا من: {', '.join(points)}.",
            )
        sheets.check_mark(line.mark, points[line.question], line.place)
        if said.setdefault((row, line.question), line).mark != line.mark:
            raise _conflict(line, said[row, line.question])
        row.changes[line.question], row.out_of = Change(line.mark, line.reason), full


def _is_lesson(typed: str, lesson: str) -> bool:
    """By its name or its number, from which a spreadsheet drops the zero."""
    number = lesson.partition("_")[0]
    return typed.lower() == lesson.lower() or typed.lstrip("0") == number.lstrip("0") != ""


def _names(line: Correction, record: Record) -> bool:
    """By its key, or by the end of any name that it has had."""
    typed = line.file.replace("\\", "/").lower()
    if line.lesson and record.lesson and not _is_lesson(line.lesson, record.lesson):
        return False
    files = (f"/{tidy(file).lower()}" for file in record.files)
    return typed == record.key or any(f.endswith(f"/{typed}") for f in files)


def _row_of_file(line: Correction, rows: list[Row]) -> Row:
    found = [row for row in rows if any(_names(line, record) for record in row.records)]
    if len(found) != 1:
        raise line.place.refusal(
            f"{len(found)} files answer to {line.file!r}. Copy one file_key from marks.csv, "
            "and check the lesson.",
            f"عدد الملفات التي تطابق {line.file!r} هو {len(found)}. انسخ قيمة file_key من "
            "marks.csv، وتحقق من الدرس.",
        )
    return found[0]


def _row_of_student(line: Correction, rows: list[Row]) -> Row:
    own = [row for row in rows if row.student == identity(line.student_id)]
    found = [row for row in own if _is_lesson(line.lesson, row.lesson)]
    found = [row for row in found if "left_out" not in row.flags]
    found = [row for row in found if "id_of_another" not in row.flags] or found
    found = [row for row in found if row.items] or found
    if len(found) > 1:
        raise line.place.refusal(
            "this student has several files for the lesson. Add the file_key of one, under file.",
            "لهذا الطالب أكثر من ملف في هذا الدرس. اكتب في العمود file قيمة file_key لأحدها.",
        )
    if not found:
        raise line.place.refusal(
            f"marks.csv has no row for {line.student_id} in lesson {line.lesson}. Check both. "
            "A student who handed nothing in must be on the --roster.",
            f"ليس في marks.csv صف للرقم {line.student_id} في الدرس {line.lesson}. تحقق منهما. "
            "ومن لم يسلّم شيئًا يجب أن يكون في قائمة الطلبة (--roster).",
        )
    return found[0]


def _conflict(line: Correction, earlier: Correction) -> Exception:
    file, row = earlier.place
    return line.place.refusal(
        f"{file}, row {row}, says otherwise. Delete one of the two.",
        f"يخالفه الصف {row} في {file}. احذف أحد الصفين.",
    )
