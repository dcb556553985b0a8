"""A lecturer's own solutions: what is handed out from them, and what they may mark."""

import json
from pathlib import Path

import nbformat
import pytest

from relkit.course.authoring import exercises
from relkit.course.grading.solution import Solution, role
from relkit.course.notebook.editions import for_jupyterlab


def private(made_up, folder, language, *edits):
    """A copy as `relkit start --solutions` makes it; in "1.0.0", each language has its own cell."""
    notebook = nbformat.read(made_up.solution, 4)
    if language != "1.0.0":
        notebook = for_jupyterlab(notebook, language)
    folder.mkdir(exist_ok=True)
    nbformat.write(notebook, folder / made_up.solution.name)
    return edit(folder / made_up.solution.name, *edits)


def edit(path, *edits):
    text = path.read_text("utf-8")
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text, "utf-8")
    return path


OTHER_QUESTION = ("pump.reliability(season),", "pump.reliability(2 * season),")
OTHER_FUNCTION = ("[a, a + b * t], [0, t]", "[a, a + 2 * b * t], [0, t]")
OTHER_ROUNDING = ("decimals=3", "decimals=1")
OTHER_ROUTE = ("pump.reliability(season),", "1 - pump.cdf(season),")
OTHER_HINT = ("pump.cdf(season),", "season,")


@pytest.mark.usefixtures("no_kernels")
def test_a_changed_question_is_told_from_a_reworded_one(made_up, tmp_path):
    kinds = {
        "a": ("both", [OTHER_QUESTION]),
        "b": ("ar", [OTHER_FUNCTION]),
        "c": ("1.0.0", [OTHER_ROUNDING]),
        "f": ("en", [("A manager wants", "An owner wants")]),
        "d": ("en", [OTHER_HINT, OTHER_ROUTE]),
    }
    files = {
        name: made_up.answered(name, solution=private(made_up, tmp_path / name, language, *edits))
        for name, (language, edits) in kinds.items()
    }
    files["e"] = made_up.answered("e", start=None)
    rows = made_up.grade(made_up.zipped(tmp_path / "in.zip", files), tmp_path / "out")
    assert {row["student_id"]: (row["total"], row["status"]) for row in rows} == {
        **dict.fromkeys("ABCF", ("", "other_solutions")),
        "D": ("17", "graded"),
        "E": ("17", "unconfirmed"),
    }


def test_a_released_exercise_keeps_its_marks_under_reworded_solutions(made_up, tmp_path):
    """Never regenerate the stored file: it is exercise 01 as 1.0.0 handed it out, answered."""
    path = private(made_up, tmp_path / "new", "1.0.0", OTHER_HINT, OTHER_ROUTE)
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.source = "# Anew\n" + cell.source if cell.cell_type == "code" else "Anew."
    nbformat.write(notebook, path)
    stored = Path(__file__).parent / "stored/exercise-1.0.0.json"
    (row,) = made_up.grade(stored, tmp_path / "out", "--solutions", path.parent)
    assert [row[f"q{n}"] for n in range(1, 8)] == list("2304320")
    assert row["status"] == "other_wording"


@pytest.mark.usefixtures("no_kernels")
def test_a_check_that_was_put_right_says_so(made_up, tmp_path):
    path = private(made_up, tmp_path / "private", "both", OTHER_QUESTION)
    notebook = nbformat.read(path, 4)
    next(cell for cell in notebook.cells if role(cell) == "check").metadata.tags.append("mended")
    nbformat.write(notebook, path)
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1", language="1.0.0", q7=""))
    (row,) = made_up.grade(tmp_path / "a.ipynb", tmp_path / "out", "--solutions", path.parent)
    assert row["status"] == "graded"


@pytest.mark.parametrize("language", ["both", "1.0.0"])
def test_a_handout_is_refused_until_both_languages_agree(made_up, tmp_path, capsys, language):
    path, out = private(made_up, tmp_path / "private", language), tmp_path / "out"

    def hand_out(*edits, options=()):
        edit(path, *edits)
        return exercises.main(["--solutions", str(path.parent), "--out", str(out), *options])

    assert hand_out(("A water pump", "A fuel pump")) == 2 and not out.exists()
    assert "only the English was changed" in capsys.readouterr().err
    assert hand_out(("مضخة", "مضخة وقود")) == 0
    assert hand_out(("مضخة وقود", "مضخة زيت")) == 2
    assert "only the Arabic was changed" in capsys.readouterr().err
    assert hand_out(options=["--accept"]) == hand_out() == 0
    assert "مضخة زيت" in (out / path.name).read_text("utf-8")


def test_a_new_task_needs_both_languages_unless_the_copy_has_one(made_up, tmp_path):
    for language, status in [("both", 2), ("en", 0)]:
        path = private(made_up, tmp_path / language, language, ("A water pump", "A water pump"))
        notebook = json.loads(path.read_bytes())
        cell = nbformat.v4.new_markdown_cell("One more thing.", metadata={"tags": ["en"]})
        path.write_text(json.dumps({**notebook, "cells": [*notebook["cells"], cell]}), "utf-8")
        command = ["--solutions", str(path.parent), "--out", str(tmp_path / "out" / language)]
        assert exercises.main(command) == status


def test_tasks_side_by_side_are_read_by_language(made_up, tmp_path):
    merged, plain = Solution(private(made_up, tmp_path, "both")), Solution(made_up.solution)
    assert [(q.task, q.guide) for q in merged.questions] == [
        (q.task, q.guide) for q in plain.questions
    ]
