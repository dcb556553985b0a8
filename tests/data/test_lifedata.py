import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import relkit as rk


@pytest.mark.parametrize(
    "data, kind, n, r",
    [
        (rk.LifeData([3, 1, 2]), "complete", 3, 3),
        (rk.LifeData.type2([3, 1], n=5), "type2", 5, 2),
        (rk.LifeData([3, 3, 1], [0, 1, 1], count=[7, 1, 2]), "type2", 10, 3),
        (rk.LifeData.type1([3, 1], n=5, stop=4), "type1", 5, 2),
        (rk.LifeData.type1([], n=5, stop=4), "type1", 5, 0),
        (rk.LifeData([1, 2, 3], [True, False, True]), "right", 3, 2),
    ],
)
def test_the_kind_of_censoring_and_the_head_count(data, kind, n, r):
    assert (data.censoring, data.n, data.r, len(data.failures)) == (kind, n, r, r)
    assert f"{r} failed, {n - r} still running" in repr(data)


def test_kaplan_meier_matches_scipy():
    fans = rk.dataset("generator_fans")
    curve = fans.kaplan_meier()
    twin = stats.ecdf(stats.CensoredData.right_censored(fans.time, ~fans.failed)).sf
    t = np.linspace(0, 11500, 47)
    assert_allclose(curve.reliability(t), twin.evaluate(t))
    low = twin.confidence_interval(0.5).low.evaluate(curve.time)
    assert_allclose(curve.estimate - stats.norm.ppf(0.75) * curve.se, low)
    assert np.isnan(curve.reliability(11501))


def test_kaplan_meier_weighs_counts():
    curve = rk.LifeData([1, 1, 2], [1, 0, 1], count=[2, 3, 5]).kaplan_meier()
    assert_allclose(curve.reliability([0.5, 1, 9]), [1, 0.8, 0])


def test_data_are_copied_and_read_only():
    times = np.array([1.0, 2.0])
    data = rk.LifeData(times)
    times[0] = 99
    assert data.time[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.time[0] = 5


def test_only_complete_data_pass_as_an_array():
    assert np.mean(rk.LifeData([1, 4], count=[2, 1])) == 2
    with pytest.raises(ValueError, match="still running"):
        np.mean(rk.LifeData.type2([1, 4], n=3))


def test_a_batch_splits_into_samples():
    batch = rk.LifeData.type2([[2, 1], [5, 3]], n=4)
    assert [sample.time.tolist() for sample in batch] == [[1, 2, 2, 2], [3, 5, 5, 5]]
    assert (batch.reps, batch[1].reps, batch[:1].reps) == (2, None, 1)
    with pytest.raises(ValueError, match=r"batch\[0\]"):
        batch.kaplan_meier()


def test_an_absent_stress_level_lists_those_present():
    with pytest.raises(ValueError, match="200, 250, 300, 350"):
        rk.dataset("capacitor_170C").at(210)


@pytest.mark.parametrize("unit", [1e-12, 1, 3600, 1e12])
def test_times_that_differ_by_rounding_are_tied(unit):
    time = unit * np.array([1000.4 - 1000.1, 0.3, 0.3, 0.5, 0.7])
    assert_allclose(rk.LifeData(time, [0, 1, 1, 1, 0]).kaplan_meier().estimate, [0.6, 0.3])
    curve = rk.LifeData(time).kaplan_meier()
    assert_allclose(curve.reliability(time), [0.4, 0.4, 0.4, 0.2, 0])
    close = unit * np.array([1e-9, 2e-9, 1e6, 1e6 + 0.01])
    assert list(rk.LifeData(close).kaplan_meier().time) == list(close)


def test_a_row_with_no_units_changes_nothing():
    data = rk.LifeData([0, 100, 300, 400, 400, 900], [1, 1, 1, 1, 0, 0], [0, 2, 3, 1, 4, 0])
    assert (data.n, data.r, data.censoring) == (10, 6, "type2")
    assert_allclose(list(rk.Weibull.mle(data).params.values()), [1.96929, 427.2946], rtol=1e-5)
    assert rk.Pareto.mle(data).params["scale"] == 100
    assert rk.LifeData([[1, 2], [3, 4]], count=[0, 2]).time.tolist() == [[2], [4]]


@pytest.mark.parametrize(
    "count, cause", [(0, "no units"), ([1, -1], "row 2"), ([[1, 1], [1, 0]], "replicate 2")]
)
def test_counts_that_leave_no_sample(count, cause):
    with pytest.raises(rk.InputError, match=cause):
        rk.LifeData([[1, 2], [3, 4]], count=count)
