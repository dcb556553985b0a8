"""The generator. tests/notebooks/test_solutions.py holds what each solution must satisfy."""

import shutil
from pathlib import Path

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator

from relkit.course.authoring import exercises
from relkit.course.grading.blanks import blank
from relkit.course.grading.solution import Solution
from relkit.course.grading.trial import try_ids
from relkit.errors import InputError
from relkit.practice.key import unseal

ROOT = Path(__file__).parents[2]
FIRST = ROOT / "solutions" / "01_reliability_and_hazard.ipynb"


def edited(folder, old, new):
    text = FIRST.read_text("utf-8")
    assert old in text
    (folder / FIRST.name).write_text(text.replace(old, new, 1), "utf-8")
    return Solution(folder / FIRST.name)


def test_every_lesson_from_01_has_a_solution_and_an_exercise():
    lessons, solutions, generated = (
        {path.name for path in (ROOT / folder).glob("*.ipynb") if not path.name.startswith("00")}
        for folder in ("lessons", "solutions", "exercises")
    )
    assert lessons <= solutions == generated


def test_the_exercise_is_in_nbgraders_format_and_keeps_its_secrets():
    notebook = exercises.generate(Solution(FIRST))
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    assert sum(c.metadata.get("nbgrader", {}).get("points", 0) for c in notebook.cells) == 20
    text = "\n".join(cell.source for cell in notebook.cells)
    assert "np.exp" not in text and "Marking guide" not in text and "2025001" not in text
    key = str(unseal(text.split('"""')[1]))
    assert "(2.0, 0.1, 0.05)" in key and "(7.0, 0.0, 0.01)" not in key


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("step = 1\nx, f = step, 2", "x = ...\nf = ..."),
        (
            'def f(t, n=2):\n    """Doc."""\n    return t\nx = f(1)',
            'x = ...\n\n\ndef f(t, n=2):\n    """Doc."""\n    return ...',
        ),
        (
            "def f(t):\n    a = 1\n    ### BEGIN SOLUTION\n    return a\n    ### END SOLUTION",
            "def f(t):\n    a = 1\n    return ...",
        ),
        ("a = 1\n### BEGIN SOLUTION\nb = a\nx = b\n### END SOLUTION", "a = 1\nx = ..."),
    ],
)
def test_blanks(code, expected):
    assert blank(code, ["x", "f"]) == expected


def test_one_exercise_is_written_alone_and_work_in_it_is_never_overwritten(tmp_path):
    shutil.copy(FIRST, tmp_path)
    shutil.copy(FIRST, tmp_path / "02_other.ipynb")
    command = ["01", "--solutions", str(tmp_path), "--out", str(tmp_path / "out")]
    assert exercises.main(command) == 0
    (path,) = (tmp_path / "out").iterdir()
    changed = edited(tmp_path, "One step remains", "One more step")
    assert not exercises.is_current(changed, path)
    assert exercises.main(command) == 0 and exercises.is_current(changed, path)
    work = path.read_text("utf-8").replace("r_on = ...", "r_on = 0.5")
    path.write_text(work, "utf-8")
    assert exercises.main(command) == 2 and path.read_text("utf-8") == work


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("np.exp(-rate * season)", "np.exp(-rate)", "r_season: the worked answer"),
        ("pump.cdf(season)", "pump.reliability(season)", "r_season: mistake 1 gets 'Correct.'"),
        ("pump.cdf(season)", "rate", "NameError"),
    ],
)
def test_a_trial_finds_an_authors_slip(tmp_path, old, new, fault):
    (found,) = try_ids(edited(tmp_path, old, new), ["1", "2"])[0]
    assert found.startswith(fault)


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("points=2", "points=two", "written out"),
        ("points-3", "marks", "q7 has no points"),
        ('"start"', '"begin"', "tagged start"),
        ('"format": 1', '"format": 2', "newer relkit"),
        ('"cells"', "cells", "cannot be read"),
    ],
)
def test_a_malformed_solution_is_refused(tmp_path, old, new, refusal):
    with pytest.raises(InputError, match=refusal):
        edited(tmp_path, old, new)
