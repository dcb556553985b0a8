"""pandas and SciPy objects: the right answer, or a refusal whose advice gives it."""

import datetime as dt
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import CensoredData

import relkit as rk

DF = pd.DataFrame({"t": [90, 15, 60, 120, 35, 75], "e": [0, 1, 1, 0, 1, 1]})
RIGHT = 1.348983, 93.37544  # R's survreg
CENSORED = CensoredData.right_censored(DF.t, DF.e == 0)


def fitted(data):
    return list(rk.Weibull.mle(data).params.values())


@pytest.mark.parametrize(
    "columns",
    [
        (DF[["t"]], DF[["e"]]),
        (DF[["t"]], DF.e),
        (DF.t, DF[["e"]].to_numpy()),
        (DF.t.astype("Int64"), DF.e.astype("boolean")),
        (DF.sort_values("t").t, DF.sort_values("t").e),
        (DF.t, DF.e.iloc[[3, 2, 1, 0, 5, 4]]),  # the same flags by position and by label
        (DF.t.set_axis(list("abcdef")), DF.e),
        (CENSORED,),
    ],
)
def test_columns_that_pair_up_in_one_way(columns):
    assert_allclose(fitted(rk.LifeData(*columns)), RIGHT, rtol=1e-6)


@pytest.mark.parametrize("time", [DF.t.sort_values(), DF[["t"]].sort_values("t")])
def test_a_sorted_column_is_refused_and_the_advice_pairs_it(time):
    with pytest.raises(rk.InputError, match="different pandas indexes") as refusal:
        rk.LifeData(time, DF.e)
    advice = re.search(r"from one table, give (\S+)\.", refusal.value.english)[1]
    failed = eval(advice, {"time": time, "failed": DF.e})
    assert_allclose(fitted(rk.LifeData(time, failed)), RIGHT, rtol=1e-6)


@pytest.mark.parametrize(
    "columns",
    [
        {"time": DF.t.sort_values().head(4), "failed": DF.e.head(4)},
        {"time": DF.t[1:3], "failed": DF.e[3:5]},
        {"time": DF.t, "count": DF.t.sort_values()},
        {"time": list(DF.t), "failed": DF.e, "stress": DF.t[::-1]},
        {"time": DF.t.set_axis([0, 0, 1, 1, 2, 2]), "failed": DF.e.set_axis([0, 1, 2] * 2)},
    ],
)
def test_other_indexes_that_disagree(columns):
    with pytest.raises(rk.InputError, match="different pandas indexes"):
        rk.LifeData(**columns)


@pytest.mark.parametrize("table", [DF, DF.to_numpy(), [DF.t, DF.e], DF.assign(id="a")])
@pytest.mark.parametrize("take", [rk.LifeData, rk.Weibull.mle])
def test_a_whole_table_is_no_batch(table, take):
    with pytest.raises(rk.InputError, match="whole table"):
        take(table)


def test_a_table_where_one_column_is_wanted():
    assert rk.Exponential.mle(DF[["t"]]).params["rate"] == pytest.approx(6 / 395)
    assert rk.LifeData.type2(DF[["t"]], n=9).r == 6
    assert rk.LifeData(DF.to_numpy(), failed=1).reps == 6
    for call in (lambda: rk.LifeData.type1(DF, 20, 200), lambda: rk.LifeData(DF.t, DF)):
        with pytest.raises(rk.InputError, match="whole table"):
            call()


@pytest.mark.parametrize(
    "time",
    [
        pd.Series(pd.to_timedelta([1, 2], unit="D")),
        np.array([1, 2], "timedelta64[D]"),
        [dt.timedelta(1), dt.timedelta(2)],
        [np.timedelta64(1, "D"), np.timedelta64(48, "h")],
    ],
)
def test_durations_are_to_be_divided_by_a_unit(time):
    with pytest.raises(rk.InputError, match="Divide by a unit") as refusal:
        rk.LifeData(time)
    advice = re.search("unit: (.*) gives hours", refusal.value.english)[1]
    assert list(rk.LifeData(eval(advice, {"time": time, "np": np})).time) == [24, 48]


@pytest.mark.parametrize("time", [[dt.date(2024, 1, 5)], pd.to_datetime(["2024-01-05"], utc=True)])
def test_dates_are_to_be_subtracted(time):
    with pytest.raises(rk.InputError, match="Subtract"):
        rk.LifeData(time)


@pytest.mark.parametrize(
    "use",
    [
        fitted,
        lambda data: rk.Exponential.bayes(data, rate=rk.Gamma(2, 1)).params["rate"],
        lambda data: rk.Weibull(2, 90).loglik(data),
        lambda data: rk.rank(data, [rk.Weibull], reps=0).fits["Weibull"].aic,
        lambda data: rk.Cascade.mle(data, [5, 20, 40, 70], units=2).reliability(),
    ],
)
def test_censored_data_go_wherever_data_do(use):
    assert_allclose(use(CENSORED), use(rk.LifeData(DF.t, DF.e)), rtol=1e-6)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: rk.Weibull.mle(CensoredData([1, 2], left=[3])), "left-censored"),
        (lambda: rk.Weibull.mle(CensoredData([1, 2], interval=[[3, 4]])), "interval-censored"),
        (lambda: rk.LifeData(CENSORED, stress=DF.t), "order of its rows"),
        (lambda: rk.LifeData.type2(CENSORED, n=9), "already holds"),
    ],
)
def test_censored_data_that_cannot_be_used(call, cause):
    with pytest.raises(rk.InputError, match=cause):
        call()


def test_neither_library_is_loaded_to_recognise_its_objects():
    code = (
        "import sys, relkit as rk; rk.LifeData([1, 2], [1, 0]);"
        "print(*{'pandas', 'scipy.stats'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
