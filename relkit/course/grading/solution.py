"""Read a solution notebook: its questions, their points, and its key."""

import ast
import hashlib
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from relkit.course.grading import prose
from relkit.course.notebook.editions import course_root
from relkit.course.notebook.splice import spliced
from relkit.errors import InputError
from relkit.practice.key import Steps

FORMAT = 1
ROLES = ("student", "start", "given", "answer", "check", "solution", "guide")


@dataclass
class Question:
    name: str
    answer: NotebookNode
    #: The English and Arabic cells just above the answer, and those of the marking guide.
    task: dict[str, str]
    guide: dict[str, str] = field(default_factory=dict)
    check: NotebookNode | None = None
    points: float = 0
    variables: list[str] = field(default_factory=list)

    @property
    def written(self) -> bool:
        return bool(self.answer.cell_type == "markdown")


def role(cell: NotebookNode) -> str:
    return next((tag for tag in cell.metadata.get("tags", ()) if tag in ROLES), "")


def bundled_solutions() -> Path:
    return course_root() / "solutions"


def bundled_namesake(solution: "Solution") -> "Solution | None":
    path = bundled_solutions() / solution.path.name
    return Solution(path) if path.is_file() else None


class Solution:
    def __init__(self, path: Path) -> None:
        self.path, self.name = path, path.stem
        try:
            self.notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
            raise self._fault(f"it cannot be read ({error})", f"تعذّرت قراءته ({error})") from None
        own = self.notebook.metadata.get("relkit", {})
        if own.get("format", FORMAT) > FORMAT:
            raise self._fault("it needs a newer relkit", "يحتاج إلى إصدار أحدث من relkit")
        self.version = int(own.get("exercise_version", 1))
        self.questions: list[Question] = []
        self._read_cells()

    def _fault(self, english: str, arabic: str) -> InputError:
        return InputError(
            f"{self.path}: {english}. See docs/exercises.md.",
            f"{self.path}: {arabic}. راجع docs/exercises.md.",
        )

    def _read_cells(self) -> None:
        roles = [role(cell) for cell in self.notebook.cells if role(cell)]
        if roles[:2] != ["student", "start"] or {"student", "start"} & set(roles[2:]):
            raise self._fault(
                "it must begin with one cell tagged student and one tagged start",
                "يجب أن يبدأ بخلية واحدة وسمها student تليها خلية واحدة وسمها start",
            )
        task: dict[str, str] = {}
        for number, cell in enumerate(self.notebook.cells, 1):
            tags = cell.metadata.get("tags", ())
            if role(cell) == "answer":
                self.questions.append(Question(f"q{len(self.questions) + 1}", cell, dict(task)))
                for tag in tags:
                    if self.questions[-1].written and re.fullmatch(r"points-\d+(\.\d+)?", tag):
                        self.questions[-1].points = float(tag.removeprefix("points-"))
            elif role(cell) == "check":
                self._read_check(cell, number)
            elif role(cell) == "guide" and self.questions:
                self.questions[-1].guide |= prose.sides(cell) or {"en": cell.source}
            elif not role(cell):
                task |= prose.sides(cell)
        for question in self.questions:
            if question.points <= 0:
                raise self._fault(
                    f"{question.name} has no points: add a check cell, or tag a written answer "
                    "as in points-3",
                    f"السؤال {question.name} بلا درجات: أضف خلية فحص، أو ضع للإجابة المكتوبة "
                    "وسمًا مثل points-3",
                )

    def _read_check(self, cell: NotebookNode, number: int) -> None:
        if not self.questions or self.questions[-1].check or self.questions[-1].written:
            raise self._fault(
                f"the check in cell {number} needs a code cell tagged answer of its own above it",
                f"الفحص في الخلية {number} يحتاج فوقه إلى خلية شيفرة خاصة به وسمها answer",
            )
        question = self.questions[-1]
        question.check = cell
        try:
            for call in check_calls(cell.source):
                keywords = {keyword.arg: keyword.value for keyword in call.keywords}
                question.variables.append(ast.literal_eval(call.args[0]))
                question.points += ast.literal_eval(keywords["points"])
        except (SyntaxError, ValueError, LookupError, TypeError):
            raise self._fault(
                f"cell {number} must be plain Python, with its names and points written out",
                f"يجب أن تكون الخلية {number} بلغة Python وحدها، وأن يُكتب اسم كل فحص ودرجاته صراحةً",
            ) from None

    def cells(self, wanted: str) -> list[NotebookNode]:
        return [cell for cell in self.notebook.cells if role(cell) == wanted]

    def steps(self, hidden: bool) -> Steps:
        """The key. A student's copy gets it without the hidden inputs."""
        names = {id(question.check): question.name for question in self.questions}
        return [
            (names.get(id(cell), ""), cell.source if hidden else _without_hidden(cell.source))
            for cell in self.notebook.cells
            if role(cell) in ("given", "check")
        ]

    @cached_property
    def lines(self) -> set[str]:
        """A digest of each line of text that is handed out."""
        return prose.line_digests(c.source for c in self.cells("") if c.cell_type != "code")

    @cached_property
    def digest(self) -> str:
        """Differs whenever marking could."""
        code = [cell for cell in self.notebook.cells if role(cell) in ("given", "check")]
        return digest(*(f"{cell.metadata.tags}{cell.source}" for cell in code))

    @cached_property
    def fingerprint(self) -> str:
        """Differs when the data or the names asked for differ, but not when a hint is reworded."""
        parts = [cell.source for cell in self.cells("given")]
        parts += [",".join(question.variables) for question in self.questions]
        return digest(*("".join(re.sub(r"#.*", "", part).split()) for part in parts))


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode(errors="replace")).hexdigest()[:16]


def bare(code: str) -> str:
    """Equal for two cells that differ only in comments and layout, as editions do."""
    try:
        return ast.dump(ast.parse(code))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return code


def check_calls(code: str) -> list[ast.Call]:
    calls = [
        node
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("check.number", "check.function", "check.choice")
    ]
    return sorted(calls, key=lambda call: call.lineno)


def _without_hidden(code: str) -> str:
    keywords = (keyword for call in check_calls(code) for keyword in call.keywords)
    return spliced(code, {keyword.value: "()" for keyword in keywords if keyword.arg == "hidden"})
