"""What every notebook in solutions/ must satisfy. Select one with, say, `-k 04`."""

import re
from pathlib import Path

import pytest

from relkit.course.authoring.exercises import generate, is_current
from relkit.course.grading.solution import Solution, role
from relkit.course.grading.trial import try_ids
from relkit.practice import verdicts
from relkit.practice.key import Key
from relkit.practice.student import Student

ROOT = Path(__file__).parents[2]
SOLUTIONS = sorted((ROOT / "solutions").glob("*.ipynb"))
IDS = ["", "2025001", "٤٤١٠٢٣", "ST-17/b", "98765432101"]
ARABIC = re.compile("[ء-ي]")


@pytest.fixture(scope="module", params=SOLUTIONS, ids=lambda path: path.stem)
def solution(request):
    return Solution(request.param)


@pytest.fixture
def shown(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    seen = []
    monkeypatch.setattr(verdicts, "show", lambda verdict, label="": seen.append(verdict))
    return seen


def run(cells):
    namespace = {"display": lambda *shown: None}
    for cell in cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)


def test_five_questions_state_their_points(solution):
    assert len(solution.questions) >= 5
    english = "\n".join(
        c.source for c in solution.notebook.cells if "en" in c.metadata.get("tags", ())
    )
    stated = re.findall(r"(?m)^#+ .*\(([\d.]+) points?\)", english)
    assert list(map(float, stated)) == [question.points for question in solution.questions]


def test_a_written_question_has_a_guide_in_both_languages(solution):
    written = [question for question in solution.questions if question.written]
    assert written
    for question in written:
        assert question.guide["en"] and ARABIC.search(question.guide["ar"])


def test_no_guide_explanation_or_check_reaches_the_exercise(solution):
    handed_out = "\n".join(cell.source for cell in generate(solution).cells)
    assert len(solution.cells("solution")) >= 2
    for cell in solution.notebook.cells:
        if role(cell) in ("guide", "solution", "check"):
            assert cell.source not in handed_out


def test_every_check_knows_a_mistake_and_functions_have_hidden_inputs(solution):
    key = Key(solution.steps(hidden=True), Student("1"))
    for question in (q for q in solution.questions if not q.written):
        checks = key.checks(question.name)
        assert sum(check.points for check in checks) == question.points
        for check in checks:
            assert check.mistakes, check.name
            assert all(english and ARABIC.search(arabic) for _, english, arabic in check.mistakes)
            if check.inputs is not None:
                assert check.hidden >= 1 and len(check.inputs) - check.hidden >= 2, check.name


def test_full_marks_own_hints_and_own_numbers_for_several_ids(solution, shown):
    faults, copied = try_ids(solution, IDS)
    assert faults == {}
    assert sum(times <= 1 for times in copied.values()) >= 2, "a neighbour's numbers pass"


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_an_untouched_exercise_runs_and_earns_nothing(solution, shown):
    run(generate(solution).cells)
    checks = sum(len(question.variables) for question in solution.questions)
    assert shown == [verdicts.NO_ID] + [verdicts.BLANK] * checks


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_the_worked_answers_pass_in_the_students_copy(solution, shown):
    worked = {c.id: c for c in solution.notebook.cells if role(c) in ("student", "answer")}
    run(worked.get(cell.id, cell) for cell in generate(solution).cells)
    assert shown == [verdicts.RIGHT] * sum(len(q.variables) for q in solution.questions)


def test_the_exercise_is_not_stale(solution):
    path = ROOT / "exercises" / solution.path.name
    assert is_current(solution, path), f"run: python -m relkit.course.exercises {solution.name}"
