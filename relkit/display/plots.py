"""Pictures of data and of fitted models."""

from typing import cast

import numpy as np
from matplotlib.axes import Axes

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData
from relkit.display.figures import COLOURS, Figure, Panel, new_figure
from relkit.display.summaries import METHODS
from relkit.display.vocabulary import word
from relkit.estimation.posterior import Posterior
from relkit.estimation.result import Result
from relkit.language import tr
from relkit.methods.accelerated import AcceleratedFit, FitAtStress
from relkit.methods.cascade import ROLES, Cascade
from relkit.methods.gibbs import Chains
from relkit.methods.ranking import Ranking
from relkit.models.distribution import Distribution

PERCENTS = np.array([0.001, 0.01, 0.1, 1, 2, 5, 10, 20, 50, 80, 90, 99, 99.9, 99.99])
#: More steps than this cannot be told apart on a screen.
MOST_POINTS = 2000


def plot_data(data: LifeData) -> Figure:
    data.require_one_sample()
    levels = np.empty(0) if data.stress is None else np.unique(data.stress)
    several = 1 < len(levels) <= 12
    panel = Panel(_time_label(data), "reliability", ylim=(0, 1.03), log="x" * several)
    figure, (ax,) = new_figure([panel])
    if not several:
        _kaplan_meier(ax, data, "Kaplan–Meier", COLOURS[0])
    for i, level in enumerate(levels if several else []):
        _kaplan_meier(ax, data.at(level), _level_label(level), COLOURS[i % len(COLOURS)])
    return figure


@np.errstate(all="ignore")
def plot_result(result: Result) -> Figure:
    if isinstance(result, Chains):
        return _chains(result)
    if isinstance(result._template, Cascade):
        return _system(result)
    if isinstance(result, AcceleratedFit):
        return _law(result)
    (data,) = result._samples
    if isinstance(result, FitAtStress):
        figure, (ax,) = new_figure([Panel(_time_label(data), "reliability", ylim=(0, 1.03))])
        _fitted_curve(ax, result, float(result.model.quantile(0.98)))
        return figure
    long_tail = data.time.min() > 0 and data.time.max() > 30 * np.median(data.time)
    curve = Panel(_time_label(data), "reliability", log="x" * bool(long_tail))
    figure, (left, right) = new_figure(
        [curve, _paper(data, tr("Probability plot", "الرسم الاحتمالي"))]
    )
    _kaplan_meier(left, data, "Kaplan–Meier", "black")
    _fitted_curve(left, result, 1.1 * data.time.max())
    left.set_ylim(max(0, left.get_ylim()[0]), 1.01)
    _probability_plot(right, result._build(result.params), data)
    return figure


@np.errstate(all="ignore")
def plot_ranking(ranking: Ranking) -> Figure:
    figure, axes = new_figure([_paper(ranking.data, ranking.labels[name]) for name in ranking.fits])
    for ax, fit in zip(axes, ranking.fits.values(), strict=True):
        _probability_plot(ax, fit.model, ranking.data)
    return figure


def _time_label(data: LifeData) -> str:
    return tr(*data.unit) if data.unit else word("time")


def _level_label(level: float) -> str:
    return tr(f"stress {level:g}", f"الإجهاد {level:g}")


def _paper(data: LifeData, title: str) -> Panel:
    return Panel(_time_label(data), tr("failed (%)", "نسبة الفشل (%)"), title=title, log="x")


def _thinned(values: Array) -> Array:
    return values[
        np.unique(np.linspace(0, len(values) - 1, min(len(values), MOST_POINTS)).astype(int))
    ]


def _kaplan_meier(ax: Axes, data: LifeData, label: str, colour: str) -> None:
    curve = data.kaplan_meier()
    first = data.time.min() / 2 if ax.get_xscale() == "log" else 0.0
    t = np.concatenate([[first], _thinned(curve.time), [curve.last_time]])
    ax.step(t, curve.reliability(t), where="post", color=colour, lw=1.4, label=label)
    running = _thinned(np.unique(data.time[~data.failed]))
    if running.size:
        ax.plot(running, curve.reliability(running), "|", color=colour, ms=7)


def _fitted_curve(ax: Axes, result: Result, end: float) -> None:
    if ax.get_xscale() == "log":
        t = np.geomspace(result._samples[0].time.min() / 2, end, 200)
    else:
        t = np.linspace(0, end, 200)
    ax.plot(t, result._estimate("reliability", t)[0], lw=2, label=tr(*METHODS[result.method]))
    if result._has_interval("reliability"):
        low, high = result._interval("reliability", t, 0.95, None)[:, 0]
        band = "credible" if isinstance(result, Posterior) else "interval"
        ax.fill_between(t, low, high, color=COLOURS[0], alpha=0.18, lw=0, label=band)


def _positions(data: LifeData) -> tuple[Array, Array]:
    """Each failure time, and the middle of the Kaplan–Meier step there."""
    curve = data.kaplan_meier()
    failed = 1 - (curve.estimate + np.append(1, curve.estimate[:-1])) / 2
    keep = _thinned(np.flatnonzero(curve.time > 0))
    return curve.time[keep], failed[keep]


def _probability_plot(ax: Axes, model: Distribution, data: LifeData) -> None:
    """The vertical axis is stretched so that the fitted model is a straight line."""
    time, failed = _positions(data)
    if not time.size:
        return
    height = np.log(model.quantile(failed))
    ax.plot(time, height, "o", ms=4, color="black")
    ends = np.array(
        [np.nanmin([time[0], np.exp(height[0])]), np.nanmax([time[-1], np.exp(height[-1])])]
    )
    ax.plot(ends, np.log(ends), lw=2)
    _percent_axis(ax, np.log(model.quantile(PERCENTS / 100)))


def _percent_axis(ax: Axes, heights: Array) -> None:
    low, high = ax.get_ylim()
    kept: list[int] = []
    for i in np.argsort(np.abs(PERCENTS - 50)):
        if low <= heights[i] <= high and all(
            abs(heights[i] - heights[j]) > (high - low) / 14 for j in kept
        ):
            kept.append(int(i))
    ax.set_yticks(heights[kept], [f"{percent:g}" for percent in PERCENTS[kept]])


def _law(test: AcceleratedFit) -> Figure:
    data, model = test.data, test.model
    panels = [
        Panel("stress", _time_label(data), log="y"),
        _paper(data, tr("Probability plot", "الرسم الاحتمالي")),
    ]
    figure, (left, right) = new_figure(panels)
    stresses = cast(Array, data.stress)
    levels = np.unique(stresses)
    stress = np.linspace(levels[0], levels[-1], 60)
    low, median, high = np.transpose(model.at(stress).quantile([0.1, 0.5, 0.9]))
    left.plot(stress, median, lw=2, label=tr("median life", "وسيط العمر"))
    left.fill_between(
        stress,
        low,
        high,
        color=COLOURS[0],
        alpha=0.18,
        lw=0,
        label=tr("10% to 90% failed", "من فشل 10% إلى فشل 90%"),
    )
    for failed, marker, label in ((True, "o", "failed"), (False, "^", "running")):
        if (rows := _thinned(np.flatnonzero(data.failed == failed))).size:
            face = "black" if failed else "white"
            left.plot(
                stresses[rows],
                data.time[rows],
                marker,
                color="black",
                mfc=face,
                ms=4,
                label=label,
            )
    # Weibull paper: ln H against ln t.
    shares = np.geomspace(0.02, 0.98, 40)
    for i, level in enumerate(levels[:12]):
        colour, (time, failed_by) = COLOURS[i % len(COLOURS)], _positions(data.at(level))
        right.plot(time, np.log(-np.log1p(-failed_by)), "o", ms=4, color=colour)
        right.plot(
            model.at(level).quantile(shares),
            np.log(-np.log1p(-shares)),
            color=colour,
            label=f"{level:g}",
        )
    _percent_axis(right, np.log(-np.log1p(-PERCENTS / 100)))
    return figure


def _system(result: Result[Cascade]) -> Figure:
    system = result._build(result.params)
    above = tr("share above this value", "نسبة ما يتجاوز هذه القيمة")
    panels = [
        Panel("value", above, ylim=(0, 1.03)),
        Panel(tr("unit", "الوحدة"), "reliability", ylim=(0, 1)),
    ]
    figure, (left, right) = new_figure(panels)
    t = np.linspace(0, 1.05 * max(data.time.max() for data in result._samples), 300)
    for role, data, colour in zip(ROLES, result._samples, COLOURS, strict=False):
        _kaplan_meier(left, data, "_", colour)
        left.plot(t, getattr(system, role).reliability(t), color=colour, lw=2, label=role)
    units = np.arange(1, system.units + 1)
    shares = np.array([result.estimate(f"R{j}") for j in units])
    right.bar(
        units,
        shares,
        0.6,
        shares.cumsum() - shares,
        color=COLOURS[2],
        label=tr("what the unit adds", "ما تضيفه الوحدة"),
    )
    right.set(xticks=units, xlim=(0.2, system.units + 0.8))
    return figure


def _chains(chains: Chains) -> Figure:
    sweep = tr("draw", "رقم السحبة")
    figure, axes = new_figure([Panel(sweep, name) for name in chains.draws])
    for ax, draws in zip(axes, chains.draws.values(), strict=True):
        ax.plot(np.transpose(draws), lw=0.5, alpha=0.7)
    return figure
