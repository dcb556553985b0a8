"""What a student handed in. Stored outputs earn nothing: they can only raise a flag."""

import contextlib
import json
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relkit.course.grading import prose
from relkit.course.grading.collect import File
from relkit.course.grading.solution import FORMAT, digest
from relkit.practice import verdicts
from relkit.practice.key import Steps, sealed_lines, unseal
from relkit.practice.student import clean_id, identity

_START = re.compile(r"# ▶ relkit: (.+), v(\d+)$", re.M)
SEALED = re.compile(r'key="""(.*?)"""', re.S)
CHECK = re.compile(r"\s*check\(\"(q\d+)\"\)\s*")
_RIGHT = re.compile(rf"(\w+) (?:{verdicts.RIGHT.english}|{verdicts.RIGHT.arabic})")
_QUOTES = "\"'“”‘’«»"


class Cell(NamedTuple):
    code: bool
    source: str
    #: nbgrader's name for the cell; "prose" for the course's text; "" for any other.
    name: str


@dataclass
class Submission:
    file: str
    statuses: list[str] = field(default_factory=list)
    student_id: str = ""
    name: str = ""
    lesson: str = ""
    version: int = 1
    fingerprint: str = ""
    #: Its written question is a lecturer's own, which no key can show.
    private: bool = False
    language: str = "both"
    cells: list[Cell] = field(default_factory=list)
    #: The key that was handed out in it, and the digests of the text that came with that.
    key: Steps = field(default_factory=list)
    lines: set[str] = field(default_factory=set)
    #: The names that a stored verdict calls correct.
    shown_correct: set[str] = field(default_factory=set)

    @property
    def work(self) -> str:
        """Equal for two copies of the same answers."""
        own = (cell.source for cell in self.cells if cell.name != "start" and cell.source.strip())
        return digest(identity(self.student_id), self.lesson, *own)


def read_submission(file: File) -> Submission:
    label = _printable(file.name)
    if file.status:
        return Submission(label, [file.status])
    try:
        notebook = json.loads(file.content)  # json detects UTF-8, with a mark or not, and UTF-16
        cells = [_cell(cell) for cell in notebook["cells"]]
        return _identified(label, cells, notebook)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        meant = ".ipynb" in label.lower() or b'"cells"' in file.content[:100]
        return Submission(label, ["corrupt" if meant else "not_an_exercise"])


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode().replace("\0", "")


def _cell(cell: dict[str, Any]) -> Cell:
    source = _printable("".join(cell["source"])).replace("\r\n", "\n")
    metadata, code = cell.get("metadata") or {}, cell["cell_type"] == "code"
    name = str((metadata.get("nbgrader") or {}).get("grade_id", ""))
    # Some editors drop cell metadata, so the generated cells are known by their text too.
    if code and _START.search(source):
        name = "start"
    elif code and (check := CHECK.fullmatch(source)):
        name = f"{check[1]}_check"
    elif not name and {"en", "ar", "shared"} & set(metadata.get("tags", ())):
        name = "prose"
    return Cell(code, source, name)


def _identified(label: str, cells: list[Cell], notebook: dict[str, Any]) -> Submission:
    own = notebook.get("metadata", {}).get("relkit", {})
    found = Submission(label, cells=cells, fingerprint=str(own.get("fingerprint", "")))
    found.private = bool(own.get("private"))
    found.student_id = clean_id(_typed(cells, "student_id"))
    found.name = _typed(cells, "student_name")
    tags = {tag for c in notebook["cells"] for tag in (c.get("metadata") or {}).get("tags", ())}
    if len(languages := tags & {"en", "ar"}) == 1:
        found.language = languages.pop()
    found.shown_correct = _shown_correct(notebook)
    for sealed in (text for c in cells if c.name == "start" for text in SEALED.findall(c.source)):
        with contextlib.suppress(ValueError, LookupError, TypeError):
            found.key = [(str(question), str(code)) for question, code in unseal(sealed)]
            found.lines = sealed_lines(sealed)
    for cell, stored in zip(cells, notebook["cells"], strict=True):
        stamp = ((stored.get("metadata") or {}).get("relkit") or {}).get("pair")
        if stamp and prose.is_untouched(cell.source, str(stamp)):
            found.lines |= prose.line_digests([cell.source])
    start = next((match for cell in cells if (match := _START.search(cell.source))), None)
    if "exercise" in own:
        found.lesson = _printable(str(own["exercise"]))[:100]
        found.version = int(own.get("exercise_version", 1))
    elif start:
        found.lesson, found.version = start[1][:100], int(start[2])
    else:
        found.statuses.append("not_an_exercise")
    if own.get("format", FORMAT) > FORMAT:
        found.statuses.append("newer_format")
    return found


def _shown_correct(notebook: dict[str, Any]) -> set[str]:
    names = set()
    for cell in notebook["cells"]:
        with contextlib.suppress(TypeError, AttributeError):  # a damaged output costs no mark
            for output in cell.get("outputs", ()):
                if said := _RIGHT.match("".join(output.get("data", {}).get("text/plain", ""))):
                    names.add(said[1])
    return names


def _typed(cells: list[Cell], variable: str) -> str:
    """Read without running, so that an ID in the wrong quotation marks, or none, still counts."""
    line = re.compile(rf"""^ *{variable} *= *(?:"(.*?)"|'(.*?)'|([^#\n]*))""", re.M)
    values = [
        "".join(groups).strip().strip(_QUOTES)
        for cell in cells
        if cell.code or cell.name == "student"
        for groups in line.findall(cell.source)
    ]
    return next((value[:200] for value in reversed(values) if value), "")
