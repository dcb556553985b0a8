"""Read Moodle's offline grading worksheet, as downloaded in English or in Arabic."""

import re
from pathlib import Path
from typing import NamedTuple

from relkit.course.grading import sheets
from relkit.course.grading.sheets import Place
from relkit.errors import InputError
from relkit.files.reading.sheet import tidy

# Moodle's names for these strings, and their text in its English and Arabic language packs.
HEADINGS = {
    "recordid": ["Identifier", "المُعرَّف"],
    "fullname": ["Full name", "الاسم كاملا", "الاسم الكامل"],
    "idnumber": ["ID number", "رقم المُعرَّف"],
    "grade": ["Grade", "العلامة", "الدرجة", "التقدير"],
    "maxgrade": ["Maximum grade", "أقصى علامة"],
    "lastmodifiedgrade": ["Last modified (grade)", "آخر تعديل (التقدير)"],
    "submissionteam": ["Group", "المجموعة"],
}


class Participant(NamedTuple):
    number: str
    student_id: str
    name: str
    maximum: float
    cells: list[str]


class Worksheet(NamedTuple):
    headings: list[str]
    columns: dict[str, int]
    participants: list[Participant]

    @property
    def numbers(self) -> set[str]:
        return {each.number for each in self.participants}


def read_rows(path: Path) -> list[list[str]]:
    """The cells are kept as they came, since Moodle reads its own words back to the letter."""
    return sheets.raw_rows(path, "Identifier|Grade")


def worksheet(rows: list[list[str]], name: str) -> Worksheet:
    first = next((n for n, row in enumerate(rows) if "recordid" in _columns(row)), None)
    columns = {} if first is None else _columns(rows[first])
    # Language packs reword the other headings, but the grade always stands before its maximum.
    if "maxgrade" in columns:
        columns.setdefault("grade", columns["maxgrade"] - 1)
    if first is None or not {"grade", "maxgrade", "lastmodifiedgrade"} <= set(columns):
        raise InputError(
            f"{name} lacks one of the columns Identifier, Grade, Maximum grade and Last modified "
            "(grade). Give Moodle's grading worksheet, downloaded in English or Arabic, from an "
            "assignment that is graded in points.",
            f"ينقص {name} أحد الأعمدة: المُعرَّف، العلامة، أقصى علامة، آخر تعديل (التقدير). أعطِ ورقة "
            "عمل التقييم كما نزّلتها من Moodle بالعربية أو الإنجليزية، لواجب يُقيَّم بالنقاط.",
        )
    if "submissionteam" in columns:
        raise InputError(
            f"{name} is of a group assignment, whose files do not name their senders. "
            "Grade without --moodle, and enter the marks in Moodle yourself.",
            f"الملف {name} لواجب جماعي، وملفاته لا تدل على مرسليها. صحّح من غير الخيار --moodle، "
            "وأدخل الدرجات في Moodle بنفسك.",
        )
    found: dict[str, Participant] = {}
    for number, row in enumerate(rows[first + 1 :], first + 2):
        if any(map(tidy, row)) and row != rows[first]:
            place = Place(name, number)
            one = _participant(row + [""] * (len(rows[first]) - len(row)), columns, place)
            if found.setdefault(one.number, one) is not one:
                raise place.refusal(
                    f"participant {one.number} is listed twice. Download the worksheet again.",
                    f"المشارك {one.number} مذكور مرتين. نزّل ورقة العمل من جديد.",
                )
    return Worksheet(rows[first], columns, list(found.values()))


def _letters(heading: str) -> str:
    return re.sub(r"[\W_ـ]", "", re.sub("[أإآ]", "ا", heading.lower()))


def _columns(row: list[str]) -> dict[str, int]:
    known = {_letters(text): name for name, texts in HEADINGS.items() for text in texts}
    return {known[text]: n for n, text in enumerate(map(_letters, row)) if text in known}


def _participant(row: list[str], columns: dict[str, int], place: Place) -> Participant:
    cells = {name: tidy(row[index]) for name, index in columns.items()}
    number = re.fullmatch(r"\D+(\d+)", cells["recordid"])
    maximum = re.fullmatch(r"(\d+)(?:[.,٫](\d+))?", cells["maxgrade"])
    if not number or not maximum or not float(maximum[1]):
        raise place.refusal(
            "the identifier or the maximum grade is not as Moodle writes it. Download the "
            "worksheet again, and give it unchanged.",
            "المُعرَّف أو العلامة القصوى على غير ما يكتبه Moodle. نزّل ورقة العمل من جديد، "
            "وأعطها كما هي.",
        )
    student_id = sheets.whole_id(cells.get("idnumber", ""), place)
    most = float(f"{maximum[1]}.{maximum[2] or 0}")
    return Participant(number[1], student_id, cells.get("fullname", ""), most, row)
