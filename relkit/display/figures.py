"""Figures with fixed axes, bilingual labels, and each legend beneath its panel."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import matplotlib.figure
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation

from relkit.display.ticks import Layout, space_linear, space_logarithmic
from relkit.display.vocabulary import word
from relkit.language import directed, get_language, two_lines

#: Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"]
PANEL_HEIGHT, LINE_HEIGHT = 3.3, 0.2
WIDTHS = {1: 6.6, 2: 9.0, 3: 9.4}
Entry = TypeVar("Entry")


@dataclass(frozen=True)
class Panel:
    """One pair of axes, for `figure` or `explore`.

    x, y, title: the labels.
    xlim, ylim: the ends of each axis; by default they follow what is first drawn.
    log: "x", "y" or "xy" for logarithmic axes.
    backdrop: a function of the axes that draws what never moves.

    لوحة رسم واحدة: عنوانا محوريها وحدودهما وما يبقى ثابتًا فيها.

    >>> figure, ax = rk.figure(rk.Panel("time", "reliability", ylim=(0, 1), log="x"))
    >>> ax.get_xscale()
    'log'
    """

    x: str = ""
    y: str = ""
    xlim: tuple[float, float] | None = None
    ylim: tuple[float, float] | None = None
    title: str = ""
    log: str = ""
    backdrop: Callable[[Axes], object] | None = None

    def _dress(self, ax: Axes) -> None:
        ax.set_prop_cycle(color=COLOURS)
        ax.set_xlabel(literal(_across(self.x)))
        ax.set_ylabel(literal(two_lines(word(self.y))))
        ax.set_title(literal(_across(self.title)), fontsize=11)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(alpha=0.25)
        ax.set_axisbelow(True)
        space_linear(ax.xaxis)
        for name in self.log:
            ax.set(**{f"{name}scale": "log"})
            space_logarithmic(getattr(ax, f"{name}axis"))
        if self.xlim:
            ax.set_xlim(self.xlim)
        if self.ylim:
            ax.set_ylim(self.ylim)
        if self.backdrop:
            self.backdrop(ax)


def _across(name: str) -> str:
    """A label that runs across a panel. Both languages share a line while it is short."""
    label = word(name)
    return label if len(label) <= 36 else two_lines(label)


def literal(text: str) -> str:
    """Keep matplotlib from reading a user's $ as mathematics."""
    return text.replace("$", r"\$")


def direct_text(artist: Artist) -> None:
    """Make plain Arabic labels run right to left, even those that begin with a Latin symbol."""
    for text in artist.findobj(Text):
        text.set_text(directed(text.get_text()))


def _from_the_right(entries: list[Entry], columns: int) -> list[Entry]:
    """Legend entries in the order that puts the first in the right-hand column."""
    # matplotlib fills columns from the left, and makes the first ones the longer.
    cut = np.array_split(range(len(entries)), min(columns, len(entries)))
    remaining = iter(entries)
    filled = [[next(remaining) for _ in column] for column in reversed(cut)]
    return [entry for column in reversed(filled) for entry in column]


class Figure(matplotlib.figure.Figure):
    """Shows itself in a notebook without pyplot, so no figure is left open or shown twice."""

    canvas: FigureCanvasAgg

    def add_legends(self, grow: bool = True) -> None:
        """Beneath the panel a legend covers no curve, however a slider moves it."""
        lines = 0
        for ax in self.axes:
            handles, labels = ax.get_legend_handles_labels()
            if ax.get_legend() or not handles or ax.get_label() == "<colorbar>":
                continue
            room = 58 if len(self.axes) < 3 else 36
            labels = [two_lines(w) if len(w) > room else w for w in map(word, labels)]
            longest = max(len(line) for label in labels for line in label.split("\n"))
            columns = min(4, max(1, (80 if len(self.axes) == 1 else room - 4) // (longest + 9)))
            drop = 0.3 + 0.19 * len(ax.get_xlabel().splitlines())
            entries = list(zip(handles, map(literal, labels), strict=True))
            arabic = get_language() == "ar"
            if arabic:
                entries = _from_the_right(entries, columns)
            ax.legend(
                *zip(*entries, strict=True),
                markerfirst=not arabic,
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                bbox_transform=ax.transAxes + ScaledTranslation(0, -drop, self.dpi_scale_trans),
                ncols=columns,
                frameon=False,
                fontsize=9.5,
                borderaxespad=0,
            )
            lines = max(lines, -(-sum(label.count("\n") + 1 for label in labels) // columns))
        if grow and lines:
            self.set_figheight(self.get_figheight() + LINE_HEIGHT * lines)

    def add_legend_beside(self) -> None:
        """For one panel, where height is scarcer than width."""
        (ax,) = self.axes
        handles, labels = ax.get_legend_handles_labels()
        if handles and not ax.get_legend():
            legend = ax.legend(
                handles,
                [literal(two_lines(word(label))) for label in labels],
                markerfirst=get_language() != "ar",
                loc="center left",
                bbox_to_anchor=(1, 0.5),
                frameon=False,
                fontsize=9.5,
            )
            self.set_figwidth(
                self.get_figwidth() - 0.8 + legend.get_window_extent().width / self.dpi
            )

    def draw(self, renderer: RendererBase) -> None:
        self.add_legends(grow=False)
        direct_text(self)
        super().draw(renderer)

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        self.add_legends()
        super().savefig(*args, **kwargs)

    def _repr_png_(self) -> bytes:
        png = io.BytesIO()
        self.savefig(png, format="png")
        return png.getvalue()


def new_figure(panels: Sequence[Panel], height: float = PANEL_HEIGHT) -> tuple[Figure, list[Axes]]:
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = -(-len(panels) // columns)
    extra_lines = max(
        bool(p.title) + ("\n" in _across(p.title)) + ("\n" in _across(p.x)) for p in panels
    )
    size = WIDTHS[columns], rows * (height - 0.3 * (rows > 1) + LINE_HEIGHT * extra_lines)
    canvas = FigureCanvasAgg(Figure(figsize=size, dpi=100, layout=Layout(), facecolor="white"))
    picture = cast(Figure, canvas.figure)
    axes = [picture.add_subplot(rows, columns, i + 1) for i in range(len(panels))]
    for panel, ax in zip(panels, axes, strict=True):
        panel._dress(ax)
    return picture, axes


def figure(*panels: Panel) -> tuple[Figure, *tuple[Axes, ...]]:
    """A figure, then matplotlib axes for each of `panels`. Labelled curves get a legend.

    تنشئ رسمًا فيه لوحة أو أكثر، وتعيده ومعه محاور كل لوحة لترسم عليها.

    >>> figure, left, right = rk.figure(rk.Panel("time", "reliability"), rk.Panel("time", "hazard"))
    >>> lines = left.plot([0, 1, 2], [1, 0.6, 0.2], label="Weibull")
    >>> right.get_ylabel()
    'hazard'
    """
    picture, axes = new_figure(panels or [Panel()])
    return picture, *axes
