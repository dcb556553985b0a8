"""Numbers along an axis: at least two, and never more than there is room for."""

import re
from collections.abc import Iterator, Sequence
from math import ceil, floor, log10
from typing import cast

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import (
    AutoLocator,
    Formatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    ScalarFormatter,
)

from relkit.data.checks import Array

#: In units of the font's size. Estimated, because measuring text would slow every drawing.
DIGIT_WIDTH, LINE_HEIGHT, GAP = 0.64, 1.1, 0.6
ROUND_STEPS = [1, 2, 5, 10]


class Layout(ConstrainedLayoutEngine):
    """While it runs, the margins can still grow to hold a label at the end of an axis."""

    running = False

    def execute(self, fig: Figure) -> None:
        self.running = True
        try:
            super().execute(fig)
        finally:
            self.running = False


def space_linear(axis: Axis) -> None:
    axis.set_major_locator(_Linear())
    axis.set_major_formatter(ScalarFormatter(useOffset=False))
    # Otherwise dates and the names of bars could not bring their own ticks.
    axis.isDefault_majloc = axis.isDefault_majfmt = True


def space_logarithmic(axis: Axis) -> None:
    axis.set_major_locator(_Logarithmic())
    axis.set_major_formatter(_Plain())
    axis.set_minor_formatter(NullFormatter())


def _fit(axis: Axis, ticks: Array) -> bool:
    """True if there are two or more, and each label keeps clear of the next and of the edge."""
    if len(ticks) < 2:
        return False
    across = axis is axis.axes.xaxis
    ends = axis.get_transform().transform(np.array(axis.get_view_interval()))
    length = axis.axes.bbox.width if across else axis.axes.bbox.height
    pixels = np.abs(axis.get_transform().transform(ticks) - ends[0]) * length / np.ptp(ends)
    sizes = np.full(len(ticks), LINE_HEIGHT)
    if across:
        labels = axis.get_major_formatter().format_ticks(list(ticks))
        sizes = DIGIT_WIDTH * np.array([len(label) - label.count(".") / 2 for label in labels])
    em = float(axis.majorTicks[0].label1.get_fontsize()) * axis.axes.figure.dpi / 72
    figure = cast(Figure, axis.axes.figure)
    settled = across and not getattr(figure.get_layout_engine(), "running", False)
    if settled and axis.axes.bbox.x0 + np.max(pixels + em * sizes / 2) > figure.bbox.width + 1:
        return False
    return bool((np.abs(np.diff(pixels)) >= em * ((sizes[1:] + sizes[:-1]) / 2 + GAP)).all())


def _within(ticks: Sequence[float] | Array, low: float, high: float) -> Array:
    values, slack = np.asarray(ticks), 1e-10 * (high - low)
    return values[(values >= low - min(slack, abs(low) * 1e-10)) & (values <= high + slack)]


def _evenly(low: float, high: float) -> Iterator[Array]:
    """Round numbers, fewer and fewer, and at last two alone, as far apart as may be."""
    for bins in (8, 6, 5, 4, 3, 2):
        yield _within(MaxNLocator(bins, steps=ROUND_STEPS).tick_values(low, high), low, high)
    fine = _within(MaxNLocator(10, steps=ROUND_STEPS).tick_values(low, high), low, high)
    yield from (fine[[0, last]] for last in range(len(fine) - 1, 0, -1))


class _Linear(AutoLocator):
    """matplotlib's own choice, unless the labels are too long for it."""

    def __call__(self) -> Sequence[float]:
        usual, axis = super().__call__(), cast(Axis, self.axis)
        low, high = sorted(axis.get_view_interval())
        if _fit(axis, _within(usual, low, high)):
            return usual
        return list(next((ticks for ticks in _evenly(low, high) if _fit(axis, ticks)), usual))


class _Logarithmic(LogLocator):
    def __call__(self) -> Sequence[float]:
        axis = cast(Axis, self.axis)
        low, high = sorted(axis.get_view_interval())
        if not 0 < low < high < 1e307:
            return super().__call__()
        even, powers = list(_evenly(low, high)), list(_by_powers(low, high))
        choices = even + powers if high < 3 * low else powers + even
        fitting = [ticks for ticks in choices if _fit(axis, ticks)]
        fewest = min((ticks for ticks in even if len(ticks) > 1), key=len, default=even[0])
        return list(max(fitting, key=lambda ticks: len(ticks) > 2, default=fewest))


def _by_powers(low: float, high: float) -> Iterator[Array]:
    exponents = np.arange(floor(log10(low)), ceil(log10(high)) + 1)
    for leading in ((1, 2, 3, 4, 6), (1, 2, 5)) + ((1, 3),) * bool(high < 100 * low):
        yield _within(np.outer(10.0**exponents, leading).ravel(), low, high)
    for stride in (1, 2, 3, 4, 5, 10, 20, 50, 100, 200):
        yield _within(10.0 ** exponents[exponents % stride == 0], low, high)


class _Plain(Formatter):
    """0.01, 250 and 2e9, with more digits where the ticks are close."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        ordered = np.unique(values)
        closest = np.min(np.diff(ordered) / np.abs(ordered[1:]), initial=1.0)
        digits = min(max(6, ceil(-log10(closest)) + 2), 15)
        return [re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}") for value in values]
