"""A student's data, and the verdict on each kind of answer."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import relkit as rk
from relkit import practice
from relkit.practice import verdicts
from relkit.practice.answers import observe
from relkit.practice.checks import Checks
from relkit.practice.key import seal
from relkit.practice.student import Student

HINT = verdicts.wrong("Hint.", "تلميح.")


def judge(kind, answer, right, **options):
    made = []
    getattr(Checks(made.append), kind)("x", right, points=1, **options)
    return made[0].judge(observe({"x": answer}, "x", made[0].inputs))


def test_the_draws_never_change():
    # printf 'relkit\n2025001\nu\n0' | sha256sum
    assert Student("2025001").uniforms("u", 1)[0] == (0x7EEE1BBF3DDC0 + 0.5) / 2**52


@pytest.mark.parametrize(
    "typed", ["٢٠٢٥٠٠١", "۲۰۲۵۰۰۱", " 2025 001\u200f", 2025001, 2025001.0, "002025001"]
)
def test_every_way_to_write_an_id_gives_the_same_data(typed):
    assert Student(typed).seed("s") == Student("2025001").seed("s") != Student("2025002").seed("s")


def test_a_sample_follows_its_model_and_is_never_zero():
    sample = Student("7").sample("lives", rk.Weibull(shape=0.7, scale=50), 2000, decimals=2)
    assert stats.kstest(sample, stats.weibull_min(0.7, scale=50).cdf).pvalue > 0.01
    assert Student("7").sample("lives", rk.Weibull(shape=0.7, scale=1), 50).min() == 1


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (0.667, verdicts.RIGHT),
        (0.666, verdicts.RIGHT),
        (Fraction(2, 3), verdicts.RIGHT),
        (pd.Series([2 / 3]), verdicts.RIGHT),
        (0.67, verdicts.CLOSE),
        (0.5, verdicts.MISSED),
        (np.inf, verdicts.MISSED),
        (0.333, HINT),
        (..., verdicts.BLANK),
        ("0.667", verdicts.TEXT),
        (np.nan, verdicts.NAN),
        ((0, 667), verdicts.wrong_size(1, 2)),
        (np.full(10**6, 2 / 3), verdicts.wrong_size(1, 20_001)),
        (True, verdicts.NOT_A_NUMBER),
        (np.mean, verdicts.NOT_A_NUMBER),
        (10**400, verdicts.NOT_A_NUMBER),
        ({"r": 0.667}, verdicts.NOT_A_NUMBER),
    ],
    ids=lambda value: type(value).__name__,
)
def test_numbers(answer, verdict):
    mistakes = [(1 / 3, HINT.english, HINT.arabic)]
    assert judge("number", answer, 2 / 3, decimals=3, mistakes=mistakes) == verdict


@pytest.mark.parametrize(
    ("right", "options", "passes", "fails"),
    [
        (1.2345e-9, {"digits": 3}, 1.23e-9, 1.22e-9),
        (10.0, {"error": 0.1}, 10.4, 10.5),
        ((1.0, 200.0), {"digits": 2}, [1.04, 204], [204, 1.04]),
        (np.inf, {"digits": 3}, np.inf, 1e308),
    ],
)
def test_tolerances(right, options, passes, fails):
    assert judge("number", passes, right, **options) == verdicts.RIGHT
    assert judge("number", fails, right, **options).state == "wrong"


def spoils_its_input(values):
    mean = np.mean(values)
    values[:] = [0] * len(values)
    return mean


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (lambda v: sum(v) / len(v), verdicts.RIGHT),
        (spoils_its_input, verdicts.RIGHT),
        (lambda v: ..., verdicts.BLANK),
        (sum, HINT),
        (lambda v: 2, verdicts.SOME_INPUTS),
        (np.median, verdicts.FURTHER_INPUTS),
        (lambda v: 1 / 0, verdicts.raised("ZeroDivisionError: division by zero")),
        (lambda v: sys.exit(1), verdicts.raised("SystemExit: 1")),
        (lambda v: np.log(-1.0), verdicts.NAN),
        (2.0, verdicts.NOT_A_FUNCTION),
    ],
)
def test_functions(answer, verdict):
    inputs = {"inputs": [[1, 2, 3], [4, 6]], "hidden": [[1, 1, 10]]}
    mistakes = [(sum, HINT.english, HINT.arabic)]
    assert judge("function", answer, np.mean, **inputs, mistakes=mistakes) == verdict


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [
        (" C ", verdicts.RIGHT),
        ("جـ", verdicts.RIGHT),
        ("أ", HINT),
        ("b", verdicts.OTHER_OPTION),
        ("", verdicts.BLANK),
        ("bc", verdicts.not_an_option("abcd")),
        (3, verdicts.not_an_option("abcd")),
    ],
)
def test_choices(answer, verdict):
    assert judge("choice", answer, "c", mistakes=[("a", HINT.english, HINT.arabic)]) == verdict


def test_a_check_keeps_its_own_data_and_notices_a_changed_id(monkeypatch):
    shown = []
    monkeypatch.setattr(verdicts, "show", lambda verdict, label="": shown.append(verdict))
    key = seal([("", "n = 4"), ("q1", "check.number('x', 2 * n, decimals=1, points=1)")])
    notebook = {"practice": practice, "key": key, "student_id": "1"}
    exec("my, check = practice.start(student_id, key); n = 5; x = 8; check('q1')", notebook)
    exec("student_id = '2'; check('q1')", notebook)
    assert shown == [verdicts.RIGHT, verdicts.ID_CHANGED]
    with pytest.raises(rk.InputError, match="damaged"):
        practice.start("1", key[:-9])


@pytest.mark.parametrize(("language", "absent"), [("ar", "en"), ("en", "ar")])
def test_a_verdict_is_escaped_and_in_the_learners_language(monkeypatch, language, absent):
    monkeypatch.setenv("RELKIT_LANG", language)
    html = verdicts.as_html(verdicts.raised("<script>"))
    assert f'lang="{language}"' in html and f'lang="{absent}"' not in html
    assert "&lt;script&gt;" in html


def test_students_need_nothing_heavy():
    code = "import sys, relkit.practice; print({'nbgrader', 'nbformat', 'pandas'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("answer", "right", "verdict"),
    [
        (66.7, 2 / 3, verdicts.PERCENTAGE),
        ((56.8, 99.8), (0.568, 0.998), verdicts.PERCENTAGE),
        ((0.998, 0.568), (0.568, 0.998), verdicts.REVERSED),
        ((9.69, 1.49), (1.49, 9.69), verdicts.REVERSED),
        (250, 2.5, verdicts.MISSED),
        (0.05, 0.0001, verdicts.MISSED),
        ((9.69, 1.2), (1.49, 9.69), verdicts.MISSED),
    ],
)
def test_a_percentage_and_a_reversed_interval_get_their_own_hints(answer, right, verdict):
    assert judge("number", answer, right, decimals=3) == verdict
    as_function = judge("function", lambda _: answer, lambda _: right, inputs=[1], decimals=3)
    assert as_function == verdict
