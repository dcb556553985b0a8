"""Made-up submissions to exercise 01, and a way to grade them."""

import csv
import json
from types import SimpleNamespace

import nbformat
import pytest

from relkit.course.authoring.exercises import generate
from relkit.course.cli import main
from relkit.course.grading.solution import Solution, bundled_solutions
from relkit.course.notebook.editions import edition

FIRST = bundled_solutions() / "01_reliability_and_hazard.ipynb"


def answered(student_id, name="", language="both", solution=FIRST, worked=True, **sources):
    """A notebook's bytes. A keyword replaces the cell of that nbgrader name; None deletes it."""
    solution = Solution(solution)
    typed = {q.name: q.answer.source for q in solution.questions if worked}
    typed |= {"student": f'student_id = "{student_id}"\nstudent_name = "{name}"', **sources}
    notebook = edition(generate(solution), language)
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


def grade(source, out, *options):
    assert main(["grade", str(source), "--out", str(out), "--jobs", "2", *map(str, options)]) == 0
    return table(out / "marks.csv")


@pytest.fixture(scope="session")
def made_up():
    return SimpleNamespace(answered=answered, grade=grade, table=table, solution=FIRST)
