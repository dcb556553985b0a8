"""The one way from a result up to `relkit.display`, which loads only when something is shown."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, cast

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Summary(Protocol):
    def text(self) -> str: ...
    def html(self) -> str: ...


class Display(Protocol):
    """What `relkit.display.results` offers. Each function chooses by the type of `result`."""

    def summary(self, result: Shown) -> Summary: ...
    def plot(self, result: Shown, *options: str | None) -> Figure: ...
    def table(self, content: object) -> DataFrame: ...
    def wide_table(self, result: Shown, target: str | None, measure: str) -> DataFrame: ...
    def save(
        self, result: Shown, path: str | Path, language: str | None, overwrite: bool
    ) -> Path: ...


def display() -> Display:
    return cast(Display, import_module("relkit.display.results"))


class Shown:
    """Gives a result its display: a table in a notebook, and plain text elsewhere."""

    def __repr__(self) -> str:
        return display().summary(self).text()

    def _repr_html_(self) -> str:
        return display().summary(self).html()
