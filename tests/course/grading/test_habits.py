"""What honest students do to a notebook, in every edition, and what befalls the grader."""

import json
import sys
import threading
from pathlib import Path

import pytest

from relkit.course.grading import batch, engine, marking, prose, written_answers
from relkit.course.grading.collect import File
from relkit.course.grading.installs import without_installs
from relkit.course.grading.markup import typed
from relkit.course.grading.solution import Solution
from relkit.course.grading.submission import read_submission

LAYOUTS = ["en", "ar", "both", "1.0.0"]
WORDS = "Only the bearings wear out, since $h(t)$ rises."


def said_correct(notebook, made_up, cell, name):
    output = {"output_type": "display_data", "data": {"text/plain": [f"{name} إجابة صحيحة."]}}
    notebook["cells"][made_up.position(notebook, cell)]["outputs"] = [output]


@pytest.fixture(scope="module")
def reworded(made_up):
    """The solution as a later release might have it, with no line of its text left alone."""
    solution = Solution(made_up.solution)
    for cell in solution.cells(""):
        cell.source = cell.source.replace("\n", " anew\n") + " anew"
    for question in solution.questions:
        question.task = {"en": "anew"}
    return solution


def stripped(notebook):
    return {"cells": [{**cell, "metadata": {}} for cell in notebook["cells"]]}


@pytest.mark.parametrize("metadata", [dict, stripped])
@pytest.mark.parametrize("language", LAYOUTS)
@pytest.mark.parametrize(
    "where",
    ["its cell", "above", "below", "code", "comment", "string", "made code", "task", "far", "none"]
    + ["over the task", "far code"],
)
def test_a_written_answer_is_found_wherever_it_was_typed(
    made_up, reworded, where, language, metadata
):
    notebook = json.loads(made_up.answered("1", language=language, q7="✍ …"))
    at, cells, due = made_up.position(notebook, "q7"), notebook["cells"], WORDS
    if where in ("its cell", "made code"):
        cells[at].update(source=f"✍ … {WORDS}", cell_type="code" if "code" in where else "markdown")
    elif where in ("above", "below", "far"):
        made_up.insert(notebook, {"above": at, "below": at + 1, "far": 3}[where], WORDS, "markdown")
    elif where == "task":
        cells[at - 1]["source"] += f"\n\n{WORDS}"
    elif where == "over the task":
        cells[at - 1]["source"] = WORDS
    elif where == "far code":
        made_up.insert(notebook, made_up.position(notebook, "q6_check") + 1, WORDS)
    elif where == "none":
        made_up.insert(notebook, at + 1, "def helper(t):\n    return t")
        due = ""
    else:
        due = {"code": WORDS, "comment": f"# {WORDS}", "string": f'print("{WORDS}")'}[where]
        made_up.insert(notebook, at + 1, due)
    submission = read_submission(File("a", json.dumps(metadata(notebook)).encode()))
    assert written_answers.find(submission, reworded).answers == {"q7": due}


def test_an_untouched_task_in_an_unknown_wording_is_no_answer(reworded, monkeypatch):
    monkeypatch.setattr(prose, "released_lines", frozenset)
    stored = (Path(__file__).parent / "stored/exercise-1.0.0.json").read_bytes()
    assert written_answers.find(read_submission(File("a", stored)), reworded).remarks == ""


def test_a_deleted_answer_cell_is_not_an_empty_answer(made_up):
    submission = read_submission(File("a", made_up.answered("1", q7=None)))
    assert written_answers.find(submission, Solution(made_up.solution)).answers == {"q7": None}


def test_formulas_are_drawn_and_the_rest_stays_text():
    html = typed(r"<b>$\lambda^2$ $\text{<img src=x>}$ $\nosuch{<i>}$ $\color{<u>}{x}$ costs \$5")
    assert "<msup>" in html and r"costs \$5" in html
    assert not [tag for tag in ("<b>", "<img", "<i>", "<u>") if tag in html]


@pytest.fixture(scope="module")
def habits(made_up, tmp_path_factory):
    folder, files = tmp_path_factory.mktemp("habits"), {}
    worked = {q.name: q.answer.source for q in Solution(made_up.solution).questions}
    pip = "import subprocess as s, sys\nsaid = s.check_output([sys.executable, '-m', 'pip', '-V'])"
    for number, language in enumerate(LAYOUTS):
        sources = {
            "given1": "import numpy as np\nimport relkit as rk\nfrom math import exp",
            "q1": "r_season = 0",
            "q2": "",
            "q2_check": worked["q2"] + '\ncheck("q2")',
            "q3": f"%pip install --no-index nothing\n{pip}\nassert not said\n{worked['q3']}",
            "q4": "def valve_reliability(t, a, b):\n    return exp(-helper(t, a, b))",
            "q5": f"input('Ready?')\n{worked['q5']}",
            "q7": "",
        }
        notebook = json.loads(made_up.answered(number, language=language, **sources))
        second_try = "r_season = exp(-season / mean_life)"
        made_up.insert(notebook, made_up.position(notebook, "q1_check") + 1, second_try)
        made_up.insert(notebook, made_up.position(notebook, "q3"), "r_season = 'used again'")
        made_up.insert(notebook, 99, "def helper(t, a, b):\n    return a * t + b * t**2 / 2")
        files[language] = json.dumps(stripped(notebook) if language == "ar" else notebook)
    sources = {
        "q1": "r_season = later()",
        "q5": "mean_left = float(input())",
        "q6": "import absent",
    }
    notebook = json.loads(made_up.answered("9", **sources))
    made_up.insert(notebook, 99, "def later():\n    return np.exp(-season / mean_life)")
    for cell, name in [("q1", "r_season"), ("q2", "r_on"), ("q5", "mean_left")]:
        said_correct(notebook, made_up, f"{cell}_check", name)
    files["out of order"] = json.dumps(notebook)
    rows = made_up.grade(made_up.zipped(folder / "in.zip", files), folder / "marks")
    return {row["file"].removeprefix("in.zip/"): row for row in rows}, folder / "marks"


@pytest.mark.parametrize("language", LAYOUTS)
def test_what_is_right_after_run_all_earns_its_points(habits, language):
    row = habits[0][language]
    assert [row[f"q{number}"] for number in range(1, 7)] == list("233432")


def test_a_stored_correct_that_earns_nothing_is_flagged(habits):
    row = habits[0]["out of order"]
    assert (row["total"], row["status"]) == ("10", "missing_package shown_correct")
    assert "q1 r_season, q5 mean_left." in row["note"] and "'absent'" in row["note"]
    stored = [path.read_text("utf-8") for path in (habits[1] / ".results").iterdir()]
    assert stored and not any("missing_package" in text for text in stored)


@pytest.mark.parametrize(
    "line",
    [
        "%pip install numpy==1.0",
        "!pip3 uninstall -y scipy",
        "pip install \\\n  relkit",
        "!{sys.executable} -m pip install -U x",
        "%conda install x",
        "log = !uv pip install x",
    ],
)
def test_install_lines_are_not_run(line):
    assert without_installs(f"if x:\n    {line}\ny = 1") == "if x:\n    pass\ny = 1"
    assert without_installs(f"%%bash\ncd\npip install x\n{line}") == ""
    code = "pip = 3  # install\nconda = pip % 2  # pip install\nprint('!pip install')"
    assert without_installs(code) == code


@pytest.mark.parametrize("broken", ["relkit", "scipy"])
def test_a_broken_environment_is_a_grader_error_and_is_not_kept(
    made_up, tmp_path, monkeypatch, broken
):
    (tmp_path / f"{broken}.py").write_text("raise ImportError('half upgraded')", "utf-8")
    solution = tmp_path / "solutions" / made_up.solution.name
    solution.parent.mkdir()
    text = made_up.solution.read_text("utf-8")
    solution.write_text(text.replace("import numpy as np", "import numpy as np, scipy", 1), "utf-8")
    source = made_up.zipped(tmp_path / "in.zip", {"a": made_up.answered("1", solution=solution)})
    sound = engine._clean_environment
    path = f"{tmp_path}{engine.os.pathsep}{engine.os.pathsep.join(sys.path)}"
    monkeypatch.setattr(engine, "_clean_environment", lambda s: {**sound(s), "PYTHONPATH": path})
    (row,) = made_up.grade(source, tmp_path / "out", "--solutions", solution.parent, status=1)
    assert (row["total"], row["status"]) == ("", "grader_error") and "half upgraded" in row["note"]
    assert made_up.table(tmp_path / "out/term.csv")[0]["total"] == "pending"
    assert not any("parts" in p.read_text("utf-8") for p in (tmp_path / "out/.results").iterdir())


def test_ctrl_c_in_a_kernel_spoils_no_mark(made_up, tmp_path):
    """The kernel is interrupted in its first run only, as by a key pressed at that moment."""
    once = tmp_path / "once"
    press = f"import os, signal\nif not os.path.exists({str(once)!r}):\n"
    press += f"    os.mkdir({str(once)!r})\n    signal.raise_signal(signal.SIGINT)\nflaw = 'c'"
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1", q6=press))
    (row,) = made_up.grade(tmp_path / "a.ipynb", tmp_path / "out")
    assert once.exists() and row["total"] == "17"


def test_a_run_that_ctrl_c_reached_stores_nothing_for_notebooks_in_hand(
    made_up, tmp_path, monkeypatch
):
    running = threading.Event()

    def spoilt(submission, solution, bench):
        running.set()
        bench.stop.wait()
        return marking.Result(statuses=[], limits=[30, 1500], parts={}, error="")

    def pressed(futures, timeout, **options):
        assert timeout  # without one, Windows would not deliver the key
        if running.is_set():
            raise KeyboardInterrupt
        return wait(futures, timeout, **options)

    wait = batch.wait
    monkeypatch.setattr(batch, "mark", spoilt)
    monkeypatch.setattr(batch, "wait", pressed)
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1"))
    made_up.grade(tmp_path / "a.ipynb", tmp_path / "out", status=130)
    assert not any("parts" in p.read_text("utf-8") for p in (tmp_path / "out").rglob("*.json"))
