"""The cells to run for one submission, with steps between them that report its answers."""

import base64
import re

import cloudpickle

from relkit.course.grading.installs import without_installs
from relkit.course.grading.solution import Solution, bare, role
from relkit.course.grading.submission import CHECK, Cell, Submission
from relkit.practice.checks import Check
from relkit.practice.key import Steps

Checks = dict[str, list[Check]]
_REPORT = "__import__('relkit.course.grading.report', fromlist=['check'])"


def scripts(submission: Submission, solution: Solution, checks: Checks) -> list[list[str]]:
    """The notebook as Run All runs it; then, if that differs, with its locked cells put back."""
    givens = {bare(cell.source): f"given{n}" for n, cell in enumerate(solution.cells("given"), 1)}
    cells = [
        Cell(True, without_installs(c.source), c.name or givens.get(bare(c.source), ""))
        for c in submission.cells
        if c.code and c.source.strip()
    ]
    restored = _restored(cells, solution)
    same = [bare(cell.source) for cell in cells] == [bare(cell.source) for cell in restored]
    begin = _begin(submission.student_id, checks)
    return [[begin, *_reporting(each, checks)] for each in ([cells] if same else [cells, restored])]


def worked(solution: Solution, student_id: str, checks: Checks) -> list[str]:
    """The solution's own answers, which run wherever the course is soundly installed."""
    code = [c for c in solution.notebook.cells if c.cell_type == "code"]
    steps = [cell.source for cell in code if role(cell) in ("given", "answer")]
    return [_begin(student_id, checks), *steps, *(f"{_REPORT}.check({q!r})" for q in checks)]


def key_answers(key: Steps, student_id: str, checks: Checks) -> list[str]:
    """A key from a student's file is their code too, so it runs in a kernel."""
    return [_begin(student_id, checks), f"{_REPORT}.right_answers({key!r}, {student_id!r})"]


def _begin(student_id: str, checks: Checks) -> str:
    """The kernel is sent names and inputs only: the right answers never enter it."""
    asked = {question: [(c.name, c.inputs) for c in each] for question, each in checks.items()}
    packed = base64.b64encode(cloudpickle.dumps(asked)).decode()
    return f"{_REPORT}.begin(globals(), {student_id!r}, {packed!r})"


def _reporting(cells: list[Cell], checks: Checks) -> list[str]:
    """Report at each check, after each later cell that may be a second try, and at the end."""
    every = [
        (question, check, f"{_REPORT}.check({question!r}, {number})")
        for question, each in checks.items()
        for number, check in enumerate(each)
    ]
    steps: list[str] = []
    checked: set[str] = set()
    settled: set[str] = set()
    for cell in cells:
        if only_check := CHECK.fullmatch(cell.source):
            due = [step for question, _, step in every if question == only_check[1]]
        else:
            steps.append(cell.source)
            names = set(re.findall(r"\w+", cell.source))
            due = [step for q, check, step in every if q in checked and check.name in names]
            if not cell.name:  # it may define a helper that a function above needs
                settled -= {step for _, check, step in every if check.inputs}
        checked |= set(CHECK.findall(cell.source))
        settled |= set(due)
        steps += due
    return steps + [step for _, _, step in every if step not in settled]


def _restored(cells: list[Cell], solution: Solution) -> list[Cell]:
    """With each `given` and `check` cell as it was handed out, and in its place."""
    order, pending = _landmarks(solution)
    last = {cell.name: position for position, cell in enumerate(cells)}
    restored = []
    for position, cell in enumerate(cells):
        if cell.name in order:
            for name in list(pending):
                # A check waits for the last copy of its answer, wherever that was moved.
                waits = name.endswith("_check") and last.get(name[:-6], -1) >= position
                if order[name] <= order[cell.name] and not waits:
                    restored.append(pending.pop(name))
        if not cell.name.startswith("given") and not cell.name.endswith("_check"):
            restored.append(cell)
    return restored + list(pending.values())


def _landmarks(solution: Solution) -> tuple[dict[str, int], dict[str, Cell]]:
    """The place of each named cell in the solution, and the locked ones themselves."""
    questions = {id(cell): q.name for q in solution.questions for cell in (q.answer, q.check)}
    order: dict[str, int] = {}
    locked: dict[str, Cell] = {}
    givens = 0
    for place, cell in enumerate(solution.notebook.cells):
        if role(cell) == "given":
            givens += 1
            name = f"given{givens}"
            locked[name] = Cell(True, cell.source, name)
        elif role(cell) == "check":
            name = f"{questions[id(cell)]}_check"
            locked[name] = Cell(True, f'check("{questions[id(cell)]}")', name)
        elif role(cell) == "answer":
            name = questions[id(cell)]
        else:
            continue
        order[name] = place
    return order, locked
