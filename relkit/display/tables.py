"""Tables that compute as pandas DataFrames and read in the learner's language."""

from typing import Any

import pandas as pd

from relkit.display.report import Report, cell, is_short, rounded, with_error
from relkit.display.vocabulary import word
from relkit.language import tr

MOST_ROWS = 60


class Table(pd.DataFrame):
    """When shown, columns `x` and `x_se` read as one, "x ± error"; `x_failed` adds "†count"."""

    @property
    def _constructor(self) -> type["Table"]:
        return Table

    def report(self, most_rows: int | None = MOST_ROWS) -> Report:
        numbered = self.index.name is None and pd.api.types.is_integer_dtype(self.index)
        frame = self if numbered else self.reset_index(names=[n or " " for n in self.index.names])
        frame = frame.head(most_rows or len(frame))
        names = list(frame.columns)
        attached = {f"{name}{ending}" for name in names for ending in ("_se", "_failed")}
        shown = [i for i, name in enumerate(names) if name not in attached]
        digits = self.attrs.get("digits", 4)
        styles = {i: cell if all(map(is_short, frame.iloc[:, i])) else rounded for i in shown}

        def text(row: tuple[Any, ...], i: int) -> str:
            beside = dict(zip(names, row, strict=True))
            error, failed = (beside.get(f"{names[i]}{ending}") for ending in ("_se", "_failed"))
            value = styles[i](row[i], digits)
            if isinstance(error, float):
                value = with_error(row[i], error)
            return f"{value} †{failed:.0f}" if failed and failed > 0 else value

        rows = [[text(row, i) for i in shown] for row in frame.itertuples(index=False, name=None)]
        notes = [tr(*self.attrs["note"])] if "note" in self.attrs else []
        if len(frame) < len(self):
            notes.append(
                tr(
                    f"The first {len(frame)} of {len(self)} rows.",
                    f"أول {len(frame)} صفًا من {len(self)}.",
                )
            )
        title = tr(*self.attrs["title"]) if "title" in self.attrs else ""
        return Report(title, [word(names[i]) for i in shown], rows, notes)

    def _repr_html_(self) -> str:
        return self.report().html()

    def __repr__(self) -> str:
        return self.report().text()


def table(data: Any, digits: int = 4) -> Table:
    """A pandas table that is shown rounded and translated.

    data: a DataFrame, a dict of columns or a list of rows (dicts). Columns `x` and `x_se` are
        shown as one.
    digits: how many significant digits a number keeps.

    تصنع جدولًا يُعرض بأعداد مقرّبة وعناوين مترجمة، وتجمع القيمة وخطأها في خانة واحدة.

    >>> rk.table({"n": [10], "mse": [0.01534], "mse_se": [0.0012]})
    n   MSE
    10  0.0153 ± 0.0012
    """
    result = Table(data)
    result.attrs = {"digits": digits}
    return result
