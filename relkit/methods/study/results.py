"""What a study found: every figure with its Monte Carlo error."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from relkit.door import Shown, display
from relkit.language import message
from relkit.methods.study.design import Cell
from relkit.methods.study.tally import Tally

if TYPE_CHECKING:
    from matplotlib.figure import Figure

UNDECIDED = "cannot tell"


@dataclass(repr=False, eq=False)
class Study(Shown):
    """What `compare` returns."""

    _cells: list[Cell]
    _names: list[list[str]]
    _tallies: list[Tally]
    reps: int
    seed: int
    level: float | None
    _skip_known: bool

    @property
    def table(self) -> Any:
        """A row for each cell, target, time and estimator, as a pandas DataFrame.

        The columns are the true parameters, n, r or stop, target, t or i, estimator, true,
        estimate, then bias, mse and coverage, each with its `_se`, then failed_fits and winner.
        For a curve, the target "imse_reliability" or "imse_hazard" has the IMSE under mse.
        """
        import pandas as pd

        columns: dict[str, Any] = {}
        for name in self._columns:
            values = [row.get(name, np.nan) for row in self._rows]
            has_text = any(isinstance(value, str) for value in values)
            columns[name] = values if has_text else np.array(values)
            if name in ("r", "i") and np.isnan(values).any():
                columns[name] = pd.array(values, dtype="Int64")
        return display().table(columns)

    @property
    def errors(self) -> dict[str, str]:
        """The first error that each estimator raised on a replicate, if it raised any."""
        return {name: message(*words) for name, words in self._errors.items()}

    def summary(self, target: str | None = None, measure: str = "mse") -> Any:
        """One target laid out as papers do: a column for each estimator, then the winner.

        `measure` is "mse", "bias", "coverage" or "estimate". The default target is the IMSE of
        the reliability if the study has it, a system's reliability, or else the first target.
        """
        return display().wide_table(self, target, measure)

    def plot(self, target: str | None = None, measure: str = "mse") -> Figure:
        """`summary` as a picture, with bars of two Monte Carlo errors."""
        return display().plot(self, target, measure)

    def save(
        self, path: str | Path, *, language: str | None = None, overwrite: bool = False
    ) -> Path:
        """Write the tables to a .csv, .tex or .docx file, with the seed and the versions."""
        return display().save(self, path, language, overwrite)

    @property
    def _errors(self) -> dict[str, tuple[str, str]]:
        return {k: v for tally in reversed(self._tallies) for k, v in tally.errors.items()}

    @cached_property
    def _design(self) -> list[dict[str, Any]]:
        """What tells each cell from the others."""
        labels = []
        for cell in self._cells:
            truth: Any = cell.truth
            label = {"model": type(truth).__name__} | {k: float(v) for k, v in truth.params.items()}
            label |= {
                k: getattr(truth, k) for k in ("units", "attenuation", "use") if hasattr(truth, k)
            }
            if getattr(truth, "levels", None) is not None:
                label["levels"] = ", ".join(f"{level:g}" for level in truth.levels)
            plan = {"n": cell.n, "r": cell.r, "stop": cell.stop}
            labels.append(label | {k: v for k, v in plan.items() if v is not None})
        always = {name for cell in self._cells for name in cell.truth.params} | {"n", "r", "stop"}
        varying = {k for label in labels for k, v in label.items() if v != labels[0].get(k)}
        return [{k: v for k, v in label.items() if k in always | varying} for label in labels]

    @property
    def _design_columns(self) -> list[str]:
        names = dict.fromkeys(name for label in self._design for name in label)
        return sorted(names, key=lambda name: name in ("n", "r", "stop"))

    @property
    def _columns(self) -> list[str]:
        places = [name for name in ("t", "i") if any(name in row for row in self._rows)]
        figures = [f"{m}{part}" for m in ("bias", "mse", "coverage") for part in ("", "_se")]
        last = ["estimator", "true", "estimate", *figures, "failed_fits", "winner"]
        return [*self._design_columns, "target", *places, *last]

    @cached_property
    def _rows(self) -> list[dict[str, Any]]:
        cells = zip(self._design, self._cells, self._names, self._tallies, strict=True)
        return [
            label | row
            for label, cell, names, tally in cells
            for target in cell.targets
            for row in self._target_rows(cell, names, tally, target)
        ]

    def _target_rows(
        self, cell: Cell, names: list[str], tally: Tally, target: str
    ) -> Iterator[dict[str, Any]]:
        # An estimator that answered other targets does not aim at this one; one that answered
        # none failed on every replicate, and stays in the table.
        answered = {key[2] for key in tally.sums if key[0] == "mse"}
        names = [n for n in names if ("mse", target, n) in tally.sums or n not in answered]
        figures = {
            (m, n): tally.figure(m, target, n)
            for m in ("value", "bias", "mse", "coverage")
            for n in names
        }
        known = names and all(figures["mse", name][0][0] == 0 for name in names)
        if self._skip_known and known and target in cell.truth.params:
            return
        true, places = tally.figure("true", target)[0], cell.places(target)
        for column in range(len(places) + cell.is_curve(target)):
            winner = tally.winner(target, column, names) or (UNDECIDED if len(names) > 1 else "")
            for name in names:
                row: dict[str, Any] = {
                    "target": f"imse_{target}",
                    "estimator": name,
                    "winner": winner,
                }
                measures = ["mse"]
                if column < len(places):
                    row |= places[column] | {"target": target, "true": true[column]}
                    row["estimate"] = figures["value", name][0][column]
                    measures += ["bias", "coverage"]
                for measure in measures:
                    row[measure], row[f"{measure}_se"] = (v[column] for v in figures[measure, name])
                fitted = tally.sums.get(("mse", target, name), np.zeros((1, column + 1)))[0, column]
                yield row | {"failed_fits": self.reps - int(fitted)}
