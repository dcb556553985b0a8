"""Time labels, as drawn: at least two, each true, none touching another."""

from itertools import combinations

import numpy as np
import pytest

import relkit as rk


def drawn(axis):
    """The value and the box of each label, checked against the place of its tick."""
    low, high = sorted(axis.get_view_interval())
    power = axis.get_offset_text().get_text().replace("−", "-")
    labels = []
    for tick in axis.get_major_ticks() + axis.get_minor_ticks():
        place, text = tick.get_loc(), tick.label1.get_text().replace("−", "-")
        if text and low <= place <= high:
            error = abs(float(text) * float(power or 1) - place)
            assert error <= 1e-3 * min(high - low, abs(place) or np.inf), text
            labels.append(tick.label1.get_window_extent())
    return labels


def check(figure, axes):
    figure._repr_png_()
    boxes = []
    for axis in axes:
        labels = drawn(axis)
        assert len(labels) >= 2, axis.get_view_interval()
        boxes += labels
    assert not any(a.padded(2, 0).overlaps(b) for a, b in combinations(boxes, 2))
    assert all(box.x0 >= -1 and box.x1 <= figure.bbox.width + 1 for box in boxes)


def random_range(rng):
    decades = 10 ** rng.uniform(-5, np.log10(24))
    low = 10 ** rng.uniform(-12, 12 - decades)
    return low, low * 10**decades


@pytest.mark.parametrize("seed", [*range(30), 60, 146])
def test_any_range_on_any_panel(seed):
    rng = np.random.default_rng(seed)
    panels = [
        rk.Panel("time", "time", random_range(rng), random_range(rng), log=rng.choice(["y", "xy"]))
        for _ in range(1 + seed % 3)
    ]
    figure, *axes = rk.figure(*panels)
    check(figure, [axis for ax in axes for axis in (ax.xaxis, ax.yaxis)])


@pytest.mark.filterwarnings("ignore::relkit.ExtrapolationWarning")
@pytest.mark.parametrize("seed", [*range(15), 35])
def test_every_plot_with_a_time_axis(seed):
    rng = np.random.default_rng(seed)
    time = np.geomspace(*random_range(rng), 8)
    levels = rk.LifeData(time, stress=[3, 3, 3, 2, 3, 2, 2, 2])
    if seed % 5 == 0:
        figure = rk.accelerated(rk.Exponential, levels).plot()
        return check(figure, [figure.axes[0].yaxis, figure.axes[1].xaxis])
    three = [rk.Exponential, rk.Weibull, rk.Pareto]
    results = rk.LifeData(time), levels, rk.Weibull.mle(time), rk.rank(time, three, reps=0)
    figure = results[seed % 5 - 1].plot()
    check(figure, [ax.xaxis for ax in figure.axes])


@pytest.mark.parametrize(
    "data",
    [
        [1210, 1290, 1350, 1420, 1480, 1560],
        [9e4, 21e4, 33e4, 42e4, 51e4, 64e4],
        rk.LifeData([4, 9], [1, 0]),
    ],
)
def test_a_fit_to_close_or_long_times(data):
    figure = rk.Weibull.mle(data).plot()
    check(figure, [ax.xaxis for ax in figure.axes])


def test_names_and_chosen_ticks_are_kept():
    figure, bars, log = rk.figure(rk.Panel(), rk.Panel(xlim=(1, 50), log="x"))
    bars.bar(["pump", "fan"], [1, 2])
    log.set_xticks([1, 7, 40])
    figure._repr_png_()
    texts = [[label.get_text() for label in ax.get_xticklabels()] for ax in (bars, log)]
    assert texts == [["pump", "fan"], ["1", "7", "40"]]


@pytest.mark.parametrize("end", [1, 10, 8000])
def test_the_label_at_the_end_of_an_axis_is_kept(end):
    figure, ax = rk.figure(rk.Panel(xlim=(0, end)))
    figure._repr_png_()
    assert drawn(ax.xaxis)[-1].x1 > ax.bbox.x1
