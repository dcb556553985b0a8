import json
import subprocess
import sys

import numpy as np
import pytest

import relkit as rk
from relkit.display.report import cell, with_error
from relkit.display.vocabulary import WORDS
from relkit.language import get_language

FANS, FLUID = rk.dataset("generator_fans"), rk.dataset("insulating_fluid")
PAIR = FLUID.at(34), FLUID.at(36)
RESULTS = {
    "data": lambda: FANS,
    "levels": lambda: FLUID,
    "mle": lambda: rk.Weibull.mle(FANS),
    "moments": lambda: rk.Weibull.moments(PAIR[0], shape=1),
    "boundary": lambda: rk.MixtureHazard.mle(FANS),
    "threshold": lambda: rk.HalfLogistic.mle(FANS),
    "bayes": lambda: rk.Pareto.bayes(rk.dataset("danish_fire")),
    "accelerated": lambda: rk.accelerated(rk.Weibull, FLUID),
    "at use": lambda: rk.accelerated(rk.Exponential, FLUID).at(20),
    "system": lambda: rk.Cascade.mle(*PAIR, units=3),
    "ranking": lambda: rk.rank(FANS, [rk.Weibull, rk.Pareto], reps=20, seed=1),
    "study": lambda: rk.compare(
        rk.Weibull(2, 5),
        {"MLE": rk.Weibull.mle, "Moments": rk.Weibull.moments},
        [9, 20],
        t=[3],
        reps=20,
        seed=1,
    ),
}


def has_arabic(text):
    return any("\u0621" <= letter <= "\u064a" for letter in text)


@pytest.mark.parametrize("language", ["ar", "en"])
@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.filterwarnings("error")
def test_every_result_reads_and_plots_in_one_language(name, language):
    from matplotlib.text import Text

    rk.set_language(language)
    result = RESULTS[name]()
    figure = result.plot()
    assert figure._repr_png_().startswith(b"\x89PNG")
    labels = " ".join(text.get_text() for text in figure.findobj(Text))
    for shown in (result._repr_html_(), labels):
        assert has_arabic(shown) == (language == "ar")
    if language == "ar":
        assert 'lang="en"' not in result._repr_html_()
        assert not any(english in labels for english, _ in WORDS.values() if len(english) > 4)


def test_a_fit_is_drawn_over_kaplan_meier_and_straight_on_its_paper():
    fit = rk.Weibull.mle(FANS)
    left, right = fit.plot().axes
    steps, *_, curve = (line.get_xydata().T for line in left.lines)
    np.testing.assert_allclose(steps[1], FANS.kaplan_meier().reliability(steps[0]))
    np.testing.assert_allclose(curve[1], fit.model.reliability(curve[0]))
    percents = [float(label.get_text()) for label in right.get_yticklabels()]
    np.testing.assert_allclose(100 * fit.model.cdf(np.exp(right.get_yticks())), percents)


def test_a_batch_summary_counts_failed_fits():
    fits = rk.Weibull.mle(rk.LifeData([[7, 7, 7], [1, 2, 4]]))
    assert [line.split()[-1] for line in repr(fits).splitlines()[2:4]] == ["1", "1"]


@pytest.mark.parametrize(
    "value, text",
    [
        (26296.845, "26297"),
        (1579.52, "1579.52"),
        (2 / 3, "0.6667"),
        (0.1 + 0.2, "0.3"),
        ((1, np.inf), "[1, ∞]"),
        (np.nan, "—"),
    ],
)
def test_rounding(value, text):
    assert cell(value) == text


def test_printed_columns_stay_whole_and_computed_ones_are_rounded_alike():
    table = rk.table({"a": [0.0103115, 0.5], "b": [2 / 3, 39.064]}, digits=3)
    assert repr(table).split() == ["a", "b", "0.0103115", "0.667", "0.5", "39.1"]


def test_a_figure_keeps_the_digits_that_its_error_supports():
    assert with_error(0.0153217, 0.00071) == "0.01532 ± 0.00071"


def test_a_users_text_stays_text():
    name = "<img src=x onerror=alert(1)> $\\oops$"
    study = rk.compare(rk.Exponential(1), {name: rk.Exponential.mle}, [5, 9], reps=9, seed=1)
    for shown in (study, study.table, rk.show({name: name}), rk.show(rk.tr(name, name + "ب"))):
        assert "<img" not in shown._repr_html_() and "&lt;img" in shown._repr_html_()
    assert study.plot()._repr_png_()


def test_the_course_folder_sets_the_language_of_errors(tmp_path, monkeypatch):
    (tmp_path / ".relkit.json").write_text(json.dumps({"language": "ar"}), "utf-8")
    (tmp_path / "lessons").mkdir()
    monkeypatch.chdir(tmp_path / "lessons")
    with pytest.raises(ValueError, match="^قيمة shape"):
        rk.Weibull(-1, 1)
    monkeypatch.setenv("RELKIT_LANG", "both")
    assert get_language() == "both"
    rk.set_language("en")
    assert get_language() == "en"


def test_computing_loads_no_plotting_table_or_notebook_library():
    code = (
        "import sys, relkit as rk;"
        "rk.compare(rk.Weibull(2, 5), {'M': rk.Weibull.moments}, 9, reps=9);"
        "rk.Weibull.mle(rk.dataset('generator_fans')).se;"
        "print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"matplotlib", "pandas", "IPython", "ipywidgets"} & set(loaded.stdout.split())
