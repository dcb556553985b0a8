"""The papers' studies against figures simulated independently, to 2% unless marked."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import relkit as rk


def assert_within_error(rows, expected, their_error=0.02):
    """Allow three errors of the difference, and the rounding of a figure given to two digits."""
    expected = np.array(expected)
    rounding = 0.5 * 10 ** (np.floor(np.log10(expected)) - 1) * (expected < 0.01)
    allowed = 3 * np.hypot(rows.mse_se, their_error * expected) + rounding
    assert (abs(rows.mse - expected) < allowed).all(), list(rows.mse)


def test_weibull():
    estimators = {
        "MLE": rk.Weibull.mle,
        "ignored": partial(rk.Weibull.moments, ignore_survivors=True),
        "truncated": rk.Weibull.moments,
    }
    truths = [rk.Weibull.from_theta(1.7, theta) for theta in (25, 50)]
    study = rk.compare(
        truths, estimators, [25, 50, 100], r=[8, 15, 30], t="order", reps=4000, seed=1, level=None
    )
    last = study.table.query("i == r")
    assert_within_error(
        last[:9], [0.0080, 0.364, 0.0093, 0.0040, 0.390, 0.0048, 0.0021, 0.394, 0.0024]
    )
    assert_allclose(last.mse[:9], last.mse[9:], 1e-6)


def test_pareto():
    truths = [rk.Pareto(shape, scale) for shape in (1, 2.7) for scale in (1, 1.5)]
    estimators = {"MLE": rk.Pareto.mle, "Bayes": rk.Pareto.bayes}
    t = [1.8, 2.3, 2.8, 3.3, 3.8]
    study = rk.compare(
        truths, estimators, 10, t=t, targets="reliability", reps=20_000, seed=1, level=None
    )
    rows = study.table.query("target == 'imse_reliability'")
    assert_within_error(rows, [0.0153, 0.0116, 0.0153, 0.0109, 0.0039, 0.0048, 0.0098, 0.0085])
    assert list(rows.winner[::2]) == ["Bayes", "Bayes", "MLE", "Bayes"]


def test_mixture_hazard():
    estimators = {
        "MLE": partial(rk.MixtureHazard.mle, rate=2),
        "Bayes": partial(rk.MixtureHazard.bayes, rate=2, p=rk.Beta(1, 1)),
    }
    study = rk.compare(rk.MixtureHazard(2, 0.5), estimators, 10, reps=4000, seed=1, level=None)
    assert_within_error(study.table, [0.09, 0.025], their_error=0.04)


@pytest.mark.parametrize("p", [0.2, 0.5, 0.7])
def test_mixture_estimates_pile_up_on_the_boundary(p):
    fits = rk.MixtureHazard.mle(rk.MixtureHazard(2, p).sample(10, reps=4000, seed=1), rate=2)
    assert 0.14 < fits.on_boundary.mean() < 0.30


def test_cascade():
    def estimators(truth):
        prior = rk.Gamma(truth.strength.shape, truth.strength.rate)
        bayes = partial(rk.Cascade.bayes, **dict.fromkeys(truth.params, prior))
        return {"MLE": rk.Cascade.mle, "Bayes": bayes}

    strength = rk.GeneralizedExponential(0.5, 3)
    truths = [rk.Cascade(strength, rk.GeneralizedExponential(shape, 3)) for shape in (0.5, 3)]
    table = rk.compare(
        truths, estimators, [25, 100], targets="reliability", reps=3000, seed=1, level=None
    ).table
    assert_within_error(table.iloc[[0, 2, 4]], [0.0042, 0.0010, 0.0037])
    assert_within_error(table.iloc[[1, 5]], [0.0029, 0.013], their_error=0.05)


def test_the_cascade_paper_s_own_mle():
    life = rk.GeneralizedExponential(0.5, 1)
    estimators = {"MLE": rk.Cascade.separate_fits}
    options = {"targets": "reliability", "reps": 3000, "seed": 1, "level": None}
    study = rk.compare(rk.Cascade(life, life), estimators, [25, 100], **options)
    assert_within_error(study.table, [0.0060, 0.0014])
