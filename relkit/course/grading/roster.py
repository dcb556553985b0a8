"""Read the list of a class, as a registry or a learning platform exports it."""

import re
from pathlib import Path

from relkit.course.grading.sheets import Place, read_id, whole_id
from relkit.errors import InputError
from relkit.files.reading.cells import read_cells
from relkit.practice.student import identity

_ID_HEADING = re.compile(
    r"(student|university|sis(user)?)?id(number|no)?|student(number|no)"
    r"|(ال)?رقم(ال)?(جامعي|طالب|قيد|تسجيل|امتحاني)"
)
_NAME_HEADING = re.compile(r"(student|full|first|last|sur)?name|student|(ال)?[اإ]سم.*|اللقب")


def _heading(cell: str) -> str:
    return re.sub(r"[\W_ـ]", "", cell.lower())


def read_roster(path: Path, handed_in: set[str]) -> dict[str, tuple[str, str]]:
    """Each student's ID and name, by identity. `handed_in` helps to tell which column is the ID."""
    try:
        rows = read_cells(path)
    except InputError as error:
        raise error.within(path.name) from None
    if not any(map(any, rows)):
        raise _no_students(path)
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    first, column = _locate(rows, handed_in, path)
    headings = list(map(_heading, rows[first - 1])) if first else []
    names = [index for index, heading in enumerate(headings) if _NAME_HEADING.fullmatch(heading)]
    roster: dict[str, tuple[str, str]] = {}
    for number, row in enumerate(rows[first:], first + 1):
        place = Place(path.name, number)
        student_id = whole_id(row[column], place)
        name = " ".join(row[index] for index in names).strip()
        if name and not student_id:
            raise place.refusal(
                "the ID is empty. Type it, or delete the row.",
                "خانة الرقم الجامعي فارغة. اكتب الرقم، أو احذف الصف.",
            )
        if student_id and not _ID_HEADING.fullmatch(_heading(row[column])):
            roster.setdefault(identity(student_id), (student_id, name))
    if not roster:
        raise _no_students(path)
    return roster


def _no_students(path: Path) -> InputError:
    return InputError(
        f"{path.name} lists no students. Put one ID in each row of its first sheet.",
        f"ليس في {path.name} أي طالب. ضع رقمًا جامعيًا في كل صف من ورقته الأولى.",
    )


def _locate(rows: list[list[str]], handed_in: set[str], path: Path) -> tuple[int, int]:
    """The index of the first student's row, and of the ID column."""
    columns = list(zip(*rows, strict=True))
    known = [sum(identity(read_id(cell)) in handed_in for cell in column) for column in columns]
    for index, row in enumerate(rows):
        headed = [n for n, cell in enumerate(row) if _ID_HEADING.fullmatch(_heading(cell))]
        best = [n for n in headed if known[n] == max(known)]
        if len(best) == 1:
            return index + 1, best[0]
    best = [n for n, column in enumerate(columns) if any(column) and known[n] == max(known)]
    if len(best) != 1:
        raise InputError(
            f"{path.name}: which column holds the IDs? Head that one alone student_id.",
            f"{path.name}: لم يتضح أي الأعمدة فيه أرقام الطلبة. اجعل عنوانه وحده «الرقم الجامعي».",
        )
    starts = (
        index
        for index, cell in enumerate(columns[best[0]])
        if re.fullmatch(r"\S*\d\S*", cell) or identity(cell) in handed_in
    )
    return next(starts, 0), best[0]
