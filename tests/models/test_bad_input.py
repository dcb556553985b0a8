"""Awkward and wrong input, put to every model and every way of fitting it."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import relkit as rk

FAMILIES = [
    rk.Exponential,
    rk.Weibull,
    rk.Pareto,
    rk.HalfLogistic,
    rk.GeneralizedExponential,
    rk.MixtureHazard,
]
NEED_SPREAD = [rk.Weibull, rk.Pareto, rk.HalfLogistic, rk.GeneralizedExponential]
TIMES = np.array([0.12, 0.31, 0.45, 0.58, 0.77, 1.0, 1.13, 1.42, 1.66, 2.35])
MOMENTS = [rk.Exponential.moments, rk.Weibull.moments, rk.HalfLogistic.moments]
POINT_ESTIMATORS = [*(family.mle for family in FAMILIES), *MOMENTS, rk.Pareto.bayes]
ENTRY_POINTS = [
    *POINT_ESTIMATORS,
    rk.LifeData,
    rk.rank,
    partial(rk.LifeData.type2, n=20),
    partial(rk.Weibull.bayes, shape=2, scale=rk.Gamma(1, 1)),
    partial(rk.MixtureHazard.bayes, p=0.5, rate=rk.Gamma(1, 1)),
    *(partial(method, TIMES) for method in (rk.Cascade.mle, rk.Cascade.bayes, rk.Cascade.gibbs)),
]
HARD = {
    "15 orders of magnitude": rk.LifeData(np.logspace(-7, 8, 16)),
    "99% censored": rk.LifeData([3, 5, 8, 9, 10], [1, 1, 1, 1, 0], [1, 1, 1, 1, 396]),
    "many ties": rk.LifeData([1, 2, 3], count=[40, 300, 25]),
    "tied with the censoring time": rk.LifeData([2, 5, 5], [1, 1, 0], [1, 6, 30]),
    "shape 200": rk.Weibull(200, 1000).sample(40, seed=1),
    "shape 200, censored": rk.Weibull(200, 1000).sample(40, r=20, seed=1),
    "one failure, then survivors": rk.LifeData([4, 9], [1, 0], [1, 5]),
    "a survivor at time 0": rk.LifeData([0, 1, 2, 4], [0, 1, 1, 1]),
}
quietly = pytest.mark.filterwarnings("ignore::relkit.ExtrapolationWarning")


def assert_is_maximum(fit, data):
    for name, value in fit.params.items():
        for factor in (0.99, 0.9999, 1.0001, 1.01):
            moved = value * factor if name != "p" else np.clip(value + factor - 1, 0, 1)
            nearby = type(fit.model)(**fit.params | {name: moved})
            assert nearby.loglik(data) <= fit.loglik + 1e-9 * abs(fit.loglik)


@pytest.mark.parametrize("unit", [1e9, 1e-12])
@pytest.mark.parametrize("estimator", POINT_ESTIMATORS)
def test_the_unit_of_time_does_not_matter(estimator, unit):
    t = np.array([0.5, 1.5])
    assert_allclose(
        estimator(TIMES * unit).reliability(t * unit), estimator(TIMES).reliability(t), 1e-5
    )


@pytest.mark.parametrize("unit", [1e9, 1e-12])
@pytest.mark.parametrize("family", FAMILIES)
def test_censored_fits_and_intervals_ignore_the_unit(family, unit):
    plain, scaled = (family.mle(rk.LifeData.type2(TIMES * u, 14)) for u in (1, unit))
    assert_allclose(
        scaled.interval("reliability", t=unit), plain.interval("reliability", t=1), 1e-4
    )


@pytest.mark.parametrize("unit", [1e9, 1e-12])
def test_systems_and_accelerated_tests_ignore_the_unit(unit):
    expected = rk.Cascade.mle(2 * TIMES, TIMES).reliability()
    assert_allclose(rk.Cascade.mle(2 * TIMES * unit, TIMES * unit).reliability(), expected)
    expected = rk.Cascade.bayes(2 * TIMES, TIMES).reliability()
    scaled = rk.Cascade.bayes(2 * TIMES * unit, TIMES * unit, rate=rk.Gamma(1, unit))
    assert_allclose(scaled.reliability(), expected)
    data = rk.dataset("capacitor_170C")
    rescaled = rk.LifeData(data.time * unit, data.failed, stress=data.stress)
    for family in (rk.Weibull, rk.HalfLogistic, rk.Exponential):
        plain, scaled = (rk.accelerated(family, d).params for d in (data, rescaled))
        assert_allclose([scaled["P"], scaled["C"] / unit], [plain["P"], plain["C"]], 1e-5)


@quietly
@pytest.mark.parametrize("case", HARD)
@pytest.mark.parametrize("family", FAMILIES)
def test_hard_data_get_the_true_maximum(family, case):
    fit = family.mle(HARD[case])
    assert_is_maximum(fit, HARD[case])
    assert f"{HARD[case].r} failed, {HARD[case].n - HARD[case].r} still running" in repr(fit)


@quietly
@pytest.mark.parametrize("case", HARD)
@pytest.mark.parametrize("family", [rk.Weibull, rk.HalfLogistic, rk.Exponential])
def test_hard_data_at_two_levels_give_the_slope(family, case):
    one, known = HARD[case], {"loc": 0} if family is rk.HalfLogistic else {}
    time = np.append(8 * one.time, one.time)
    stress = np.repeat([1, 2], len(one.time))
    data = rk.LifeData(time, np.tile(one.failed, 2), np.tile(one.count, 2), stress)
    test = rk.accelerated(family, data, **known)
    assert test.params["P"] == pytest.approx(3, abs=1e-5)
    assert test.at(2).params == pytest.approx(family.mle(one, **known).params, rel=1e-4)


@pytest.mark.parametrize("case", HARD)
def test_hard_data_as_both_strength_and_stress(case):
    assert rk.Cascade.mle(HARD[case], HARD[case], units=1).reliability() == pytest.approx(0.5, 1e-4)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(1, 400), st.booleans()), min_size=2, max_size=12))
def test_any_small_sample_is_fitted_or_rightly_refused(units):
    data = rk.LifeData(*zip(*units, strict=True))
    for family in (rk.Weibull, rk.Pareto, rk.HalfLogistic, rk.MixtureHazard):
        if data.r and (family is rk.MixtureHazard or data.failures[0] < data.time.max()):
            assert_is_maximum(family.mle(data), data)
        else:
            with pytest.raises(ValueError, match="No finite estimate"):
                family.mle(data)


@pytest.mark.parametrize("family", FAMILIES)
def test_far_extrapolation_warns(family):
    fit = family.mle(HARD["99% censored"])
    assert "far extrapolation" in repr(fit)
    with pytest.warns(rk.ExtrapolationWarning, match="beyond 10"):
        fit.reliability(500)


@pytest.mark.parametrize("data", [[7, 7, 7], rk.LifeData([2, 3, 7], [0, 0, 1]), [7]], ids=str)
@pytest.mark.parametrize("family", NEED_SPREAD)
def test_no_spread_is_refused(family, data):
    with pytest.raises(ValueError, match="every failure is at the largest time, 7"):
        family.mle(data)


@pytest.mark.parametrize(
    "estimator",
    [*MOMENTS[1:], rk.Pareto.bayes, lambda data: rk.Cascade.mle(data, data)],
)
def test_no_spread_is_refused_by_the_other_estimators(estimator):
    with pytest.raises(ValueError, match="no spread"):
        estimator([0.1, 0.1, 0.1])


def test_where_an_mle_exists_without_spread_it_is_found():
    assert rk.Exponential.mle([7, 7, 7]).params["rate"] == pytest.approx(1 / 7)
    assert rk.Weibull.mle([7, 7, 7], shape=2).params["scale"] == pytest.approx(7)
    assert rk.MixtureHazard.mle([7, 7, 7]).params == pytest.approx({"rate": 2 / 49, "p": 0})
    assert rk.Pareto.mle([7, 7, 7], scale=1).params["shape"] == pytest.approx(1 / np.log(7))


@pytest.mark.parametrize(
    "estimator",
    [
        *(family.mle for family in FAMILIES),
        rk.rank,
        rk.Pareto.bayes,
        partial(rk.Cascade.mle, TIMES),
        partial(rk.accelerated, rk.Weibull),
    ],
)
def test_no_failure_is_refused(estimator):
    with pytest.raises(ValueError, match="0 failed, 3 still running"):
        estimator(rk.LifeData([1, 2, 3], failed=[0, 0, 0], stress=5))


@pytest.mark.parametrize("bad", [-1, np.nan, np.inf, "soon", None])
@pytest.mark.parametrize("entry", ENTRY_POINTS)
def test_a_bad_time_is_refused_by_row(entry, bad):
    with pytest.raises(ValueError, match="row 3"):
        entry([1, 2, bad, 4])


@pytest.mark.parametrize(
    "estimator",
    [
        rk.Weibull.mle,
        rk.Weibull.moments,
        rk.Pareto.mle,
        rk.Pareto.bayes,
        rk.GeneralizedExponential.mle,
        partial(rk.MixtureHazard.mle, p=0),
        partial(rk.Cascade.gibbs, TIMES),
        partial(rk.accelerated, rk.Weibull),
    ],
)
def test_a_forbidden_failure_at_zero_is_refused_by_row(estimator):
    with pytest.raises(ValueError, match="row 2.*no failure at time 0"):
        estimator(rk.LifeData([1, 0, 2, 3], stress=[1, 1, 2, 2]))


@pytest.mark.parametrize("family", [rk.Exponential, rk.HalfLogistic, rk.MixtureHazard])
def test_an_allowed_failure_at_zero_is_fitted(family):
    assert_is_maximum(family.mle([1, 0, 2, 3]), [1, 0, 2, 3])


@pytest.mark.parametrize(
    "estimator",
    [
        partial(rk.HalfLogistic.mle, loc=2),
        partial(rk.HalfLogistic.moments, loc=2),
        partial(rk.Pareto.mle, scale=2),
        partial(rk.Pareto.bayes, scale=2),
        partial(rk.accelerated, rk.HalfLogistic, loc=2),
    ],
)
def test_a_known_location_above_a_failure_is_refused_by_row(estimator):
    with pytest.raises(ValueError, match="row 2.*before the known"):
        estimator(rk.LifeData([3, 1, 4, 5], stress=[1, 1, 2, 2]))


@pytest.mark.parametrize(
    "estimator",
    [*MOMENTS, rk.Pareto.bayes, partial(rk.Cascade.bayes, TIMES), partial(rk.Cascade.gibbs, TIMES)],
)
def test_censoring_that_an_estimator_cannot_handle_points_to_mle(estimator):
    with pytest.raises(ValueError, match="mle"):
        estimator(rk.LifeData([1, 2, 3, 4], [0, 1, 1, 1]))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_hopeless_replicate_is_nan_and_spares_the_rest(family):
    fits = family.mle(rk.LifeData([[1, 2, 4], [1, 2, 4]], [[0, 0, 0], [1, 1, 1]]))
    assert fits.ok.tolist() == [False, True]
    for name, value in family.mle([1, 2, 4]).params.items():
        assert_allclose(fits.params[name], [np.nan, value], 1e-6)


@pytest.mark.parametrize(
    "call, names",
    [
        (lambda: rk.LifeData([1, 2], [1, 2]), "failed, row 2"),
        (lambda: rk.LifeData([1, 2], [1]), "one for each time"),
        (lambda: rk.LifeData([1, 2], count=[1, 0.5]), "count, row 2"),
        (lambda: rk.LifeData([]), "at least one"),
        (lambda: rk.LifeData(pd.to_datetime(["2020-01-01"])), "plain numbers"),
        (lambda: rk.LifeData.type2([1, 2, 3], n=2), "n is 2"),
        (lambda: rk.Weibull.mle("pumps.csv"), "rk.read"),
        (lambda: rk.Weibull.mle(pd.DataFrame({"time": [1, 2], "failed": [1, 0]})), "columns"),
        (lambda: rk.Weibull(-1, 2), "shape is -1"),
        (lambda: rk.MixtureHazard(1, 1.5), "p is 1.5"),
        (lambda: rk.Gamma(0, 1), "shape is 0"),
        (lambda: rk.Weibull(1, 2).reliability([1, -1]), "t, row 2"),
        (lambda: rk.Weibull(1, 2).quantile(50), "probability"),
        (lambda: rk.Weibull(1, 2).sample(5, r=6), "r is 6"),
        (lambda: rk.Weibull(1, 2).sample(5, seed=-1), "seed"),
        (lambda: rk.Weibull.mle(TIMES, rate=1), "no parameter 'rate'"),
        (lambda: rk.Weibull.mle(TIMES, shape=1, scale=1), "nothing is left"),
        (lambda: rk.Weibull.mle(TIMES, shape=rk.Gamma(1, 1)), "bayes"),
        (lambda: rk.Weibull.mle(TIMES).interval("shape", 95), "level is 95"),
        (lambda: rk.Weibull.mle(TIMES).interval("reliability"), "needs a time"),
        (lambda: rk.Weibull.moments(TIMES).interval("shape"), "bootstrap"),
        (lambda: rk.MixtureHazard.bayes(TIMES, rate=1, p=rk.Gamma(1, 1)), "rk.Beta"),
        (lambda: rk.HalfLogistic.bayes(TIMES, scale=rk.Gamma(1, 1)), "loc=0"),
    ],
)
def test_refusals_name_the_cause_in_both_languages(call, names):
    with pytest.raises(rk.InputError, match=names) as refusal:
        call()
    assert any("\u0621" <= letter <= "\u064a" for letter in refusal.value.arabic)


ESTIMATORS = [
    getattr(family, name)
    for family in FAMILIES
    for name in ("mle", "moments", "bayes")
    if hasattr(family, name)
]


def says(kind, call, english):
    """The plain exception type, in whichever language is chosen."""
    for language, expected in (("en", english), ("ar", "[\u0621-\u064a]{3}")):
        rk.set_language(language)
        with pytest.raises(kind, match=expected) as slip:
            call()
        assert slip.type is kind and "\\" not in str(slip.value)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_two_columns_are_told_to_join(estimator):
    says(TypeError, lambda: estimator(TIMES, TIMES < 1), r"rk.LifeData\(time, failed\)")


@pytest.mark.parametrize("build", [*FAMILIES, rk.Gamma, rk.Beta, rk.Cascade, rk.AcceleratedLife])
def test_wrong_arguments_name_the_right_ones(build):
    says(TypeError, build, rf"also needs .*Write {build.__name__}\(")
    says(TypeError, lambda: build(1, 2, 3, 4, 5), "too many")


def test_slips_in_calls():
    says(TypeError, lambda: rk.Weibull(2), r"needs scale. Write Weibull\(shape=..., scale=...\)")
    says(TypeError, lambda: rk.Weibull(beta=2, eta=3), "no argument 'beta'.*shape, scale")
    says(TypeError, lambda: rk.Cascade.mle(TIMES), "needs stresses")
    says(TypeError, lambda: rk.Weibull(2, 1).sample(size=5), "no argument 'size'")
    says(AttributeError, lambda: rk.Weibull.mle(TIMES).pdf, "model.pdf")


@pytest.mark.parametrize(
    "result",
    [
        *(estimator(TIMES) for estimator in POINT_ESTIMATORS),
        rk.Cascade.gibbs(TIMES, TIMES, draws=10, burn_in=0, seed=1),
        rk.accelerated(rk.Weibull, rk.dataset("insulating_fluid")),
    ],
    ids=lambda result: type(result).__name__,
)
def test_a_wrong_name_leads_to_the_parameters(result):
    first = next(iter(result.params))
    says(AttributeError, lambda: getattr(result, first), rf"\.params\['{first}'\]")
    for values in (result.params, result.se, getattr(result, "model", result).params):
        says(KeyError, lambda values=values: values["beta"], f"'beta'.*{first}")


@pytest.mark.parametrize(
    "draw",
    [
        rk.Weibull(2, 1).sample,
        rk.Cascade(rk.Weibull(2, 1), rk.Exponential(1)).sample,
        rk.AcceleratedLife(rk.Exponential, C=1, P=1, levels=[1, 2]).sample,
        lambda n, reps: rk.Cascade.gibbs(TIMES, TIMES, draws=n, chains=reps),
    ],
)
def test_a_draw_too_large_for_memory_points_to_compare(draw):
    with pytest.raises(rk.InputError, match="limit of 1,000,000,000.*rk.compare"):
        draw(10**6, reps=10**6)
