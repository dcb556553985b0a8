"""One row of the marks: a student's notebook for one lesson, or a file that could not be marked."""

from dataclasses import dataclass, field
from typing import NamedTuple

from relkit.course.grading.records import Answer, Item, Record
from relkit.practice.student import identity

TOTAL = "total"
#: With one of these, a mark exists, but it is not known to be this student's.
IN_DOUBT = ("duplicate_id", "id_of_another")


class Change(NamedTuple):
    mark: float
    reason: str


@dataclass(eq=False)
class Row:
    record: Record
    #: Whose it is, which Moodle or the lecturer may know better than the typed ID does.
    student_id: str
    name: str
    lesson: str
    items: list[Item] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    out_of: float | None = None
    #: Other files with the very same answers, which count as this one.
    copies: list[Record] = field(default_factory=list)
    #: The lecturer's mark and comment on each written question.
    entered: dict[str, tuple[float | None, str]] = field(default_factory=dict)
    #: The lecturer's corrections, by question or TOTAL; and why the notebook is this student's.
    changes: dict[str, Change] = field(default_factory=dict)
    owner_reason: str = ""
    notes: list[tuple[str, str]] = field(default_factory=list)
    page: str = ""

    @property
    def student(self) -> str:
        """Who this is. Without an ID, each file is a student of its own."""
        return identity(self.student_id) or f"file {self.record.key}"

    @property
    def records(self) -> list[Record]:
        return [self.record, *self.copies]

    @property
    def label(self) -> str:
        return self.student_id or self.record.file

    def answer(self, item: Item) -> Answer:
        return self.record.answers[item.name]

    def needs_reading(self, item: Item) -> bool:
        return item.written and self.answer(item).text != ""

    def earned(self, item: Item) -> float | None:
        """Before any correction. None while a written answer awaits the lecturer."""
        if self.needs_reading(item):
            return self.entered.get(item.name, (None, ""))[0]
        return self.answer(item).points

    def mark(self, item: Item) -> float | None:
        return self.changes[item.name].mark if item.name in self.changes else self.earned(item)

    @property
    def sum_of_marks(self) -> float | None:
        return sum(self.mark(item) or 0 for item in self.items) if self.items else None

    @property
    def total(self) -> float | None:
        return self.changes[TOTAL].mark if TOTAL in self.changes else self.sum_of_marks

    @property
    def unconfirmed_names(self) -> list[str]:
        """Answers that the saved notebook calls correct, and that earned nothing."""
        return [
            f"{item.name} {part['name']}"
            for item in self.items
            if not {item.name, TOTAL} & set(self.changes)
            for part in self.answer(item).parts
            if part["verdict"][0] != "right" and part["name"] in self.record.shown_correct
        ]

    @property
    def statuses(self) -> list[str]:
        settled = TOTAL in self.changes
        waiting = [item for item in self.items if self.mark(item) is None and not settled]
        derived = {
            "shown_correct": self.unconfirmed_names,
            "answer_cell_missing": any(self.answer(item).text is None for item in waiting),
            "corrected": self.changes or (self.owner_reason and "left_out" not in self.flags),
            "to_mark": waiting,
        }
        flags = [flag for flag in self.flags if not (settled and flag == "missing")]
        return flags + [status for status, holds in derived.items() if holds] or ["graded"]

    @property
    def held_by(self) -> str:
        """The status that keeps the total out of the term's marks and out of Moodle, if any."""
        if self.total is None:
            return self.statuses[0]
        return next((status for status in self.statuses if status in (*IN_DOUBT, "to_mark")), "")


def decisive(rows: list[Row]) -> Row:
    """Of one student's files for a lesson, the one that gives the mark or explains its lack."""
    return min(
        rows, key=lambda row: (row.total is None, bool(row.held_by), "left_out" in row.flags)
    )
