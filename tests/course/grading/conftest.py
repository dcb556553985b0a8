"""Made-up submissions to exercise 01, and a way to grade them."""

import csv
import json
import zipfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from relkit.course.authoring.exercises import generate
from relkit.course.cli import main
from relkit.course.grading import batch
from relkit.course.grading.solution import Solution, bundled_solutions
from relkit.course.notebook.editions import for_jupyterlab

FIRST = bundled_solutions() / "01_reliability_and_hazard.ipynb"
RELEASED = Path(__file__).parent / "stored" / "exercise-1.0.0.json"


@cache
def handed_out(solution, language):
    """A learner's copy as text, and the worked answers. "1.0.0" is that release's exercise."""
    solution = Solution(solution)
    worked = {q.name: q.answer.source for q in solution.questions}
    if language == "1.0.0":
        return RELEASED.read_text("utf-8"), worked
    return nbformat.writes(for_jupyterlab(generate(solution), language)), worked


def answered(student_id, name="", language="both", solution=FIRST, worked=True, **sources):
    """A notebook's bytes. A keyword replaces the cell of that nbgrader name; None deletes it."""
    text, answers = handed_out(solution, language)
    typed = dict(answers) if worked else {}
    typed |= {"student": f'student_id = "{student_id}"\nstudent_name = "{name}"', **sources}
    notebook = nbformat.reads(text, 4)
    for cell in notebook.cells:
        cell.source = typed.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
        if cell.cell_type == "code":
            forged = {"text/plain": "2", "application/x.relkit.answer": '["text", "c"]'}
            cell.outputs = [nbformat.v4.new_output("execute_result", forged)]
    notebook.cells = [cell for cell in notebook.cells if cell.source is not None]
    return json.dumps(notebook, ensure_ascii=False).encode()


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def zipped(path, entries):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def grade(source, out, *options, status=0):
    arguments = [*filter(None, [source]), "--out", out, "--jobs", 2, *options]
    assert main(["grade", *map(str, arguments)]) == status
    return table(out / "marks.csv") if status < 2 else None


def position(notebook, name):
    names = [cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in notebook["cells"]]
    return names.index(name)


def insert(notebook, index, source, kind="code"):
    notebook["cells"].insert(index, {"cell_type": kind, "metadata": {}, "source": source})


@pytest.fixture(scope="session")
def made_up():
    helpers = [answered, grade, table, zipped, position, insert]
    second = bundled_solutions() / "02_monte_carlo.ipynb"
    return SimpleNamespace(**{f.__name__: f for f in helpers}, solution=FIRST, second=second)


@pytest.fixture
def no_kernels(monkeypatch):
    """For tests of the bookkeeping: an answer earns its points unless it is still blank."""

    def mark(submission, solution, bench):
        typed = {cell.name: cell.source for cell in submission.cells}
        parts = {
            q.name: [{"name": "x", "points": q.points * right, "verdict": [state, "E", "ع"]}]
            for q in solution.questions
            for right in ["..." not in typed.get(q.name, "")]
            for state in ["right" if right else "blank"]
            if not q.written
        }
        return {"statuses": [], "limits": list(bench.limits), "parts": parts, "error": ""}

    monkeypatch.setattr(batch, "mark", mark)
