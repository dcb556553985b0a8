"""What the marks folder remembers of each file, so that a later run needs no earlier download."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from relkit.course.grading.solution import digest
from relkit.practice.student import identity

# Moodle puts "Full name_participant_assignsubmission_file" before each file, or on its folder.
_FROM_MOODLE = re.compile(r"([^/]{0,200})_(\d+)_assignsubmission_")


class Part(TypedDict):
    """One check of a question."""

    name: str
    points: float
    #: right, blank or wrong; then the English and the Arabic.
    verdict: list[str]


class Item(NamedTuple):
    """A question, as far as the pages need it."""

    name: str
    points: float
    written: bool
    title: list[str]
    task: dict[str, str]
    guide: dict[str, str]


@dataclass
class Answer:
    #: Code or words. None for a written answer whose cell is gone.
    text: str | None
    points: float = 0
    parts: list[Part] = field(default_factory=list)
    #: A written answer's key in the sheet, then the key that 1.0.0 gave it, if that differs.
    keys: list[str] = field(default_factory=list)
    #: The task in the student's notebook, where the solution words it otherwise.
    asked: str = ""


@dataclass
class Record:
    #: Names it in corrections.csv. It outlives a new name for the file, and a new version of it.
    key: str
    #: Every name that the file has had, the latest last.
    files: list[str]
    #: The download that last held it, and the runs in which it was seen.
    source: str = ""
    runs: list[int] = field(default_factory=list)
    #: A digest of the answers; empty for a row that came from the marks of 1.0.0.
    work: str = ""
    replaced: list[str] = field(default_factory=list)
    typed_id: str = ""
    name: str = ""
    lesson: str = ""
    language: str = "both"
    statuses: list[str] = field(default_factory=list)
    error: str = ""
    #: Which list of questions it was marked on; empty if it was not marked.
    paper: str = ""
    answers: dict[str, Answer] = field(default_factory=dict)
    remarks: str = ""
    shown_correct: list[str] = field(default_factory=list)
    #: Its automatic points before it was replaced or marked differently.
    points_before: float | None = None

    @property
    def file(self) -> str:
        return self.files[-1]

    @property
    def points(self) -> float | None:
        return sum(answer.points for answer in self.answers.values()) if self.paper else None

    def written_key(self, question: str, words: str | None) -> str:
        """Ties a mark to the very words marked. It is stored: never change how it is made."""
        student = identity(self.typed_id) or f"file {self.files[0]}"
        return "k" + digest(student, self.lesson, question, " ".join((words or "").split()))[:10]


def participant(file: str) -> str:
    """Moodle's number for the sender, in this assignment; empty for a file from elsewhere."""
    found = _FROM_MOODLE.search(file)
    return found[2] if found else ""


def sender(file: str) -> str:
    found = _FROM_MOODLE.search(file)
    return found[1] if found else ""
