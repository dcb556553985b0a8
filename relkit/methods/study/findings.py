"""A study's sums, turned into the rows that its tables and plots show."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relkit.methods.study.design import Cell
from relkit.methods.study.remarks import Remarks
from relkit.methods.study.tally import Tally
from relkit.models.distribution import Distribution

UNDECIDED = "cannot tell"
#: Labels and figures, by column.
Row = dict[str, Any]


@dataclass(repr=False, eq=False)
class Findings:
    cells: list[Cell]
    names: list[list[str]]  # of the estimators in each cell
    tallies: list[Tally]
    reps: int
    skip_known: bool

    @cached_property
    def remarks(self) -> dict[str, Remarks]:
        """For each estimator, over all the cells."""
        whole = Tally()
        for tally in self.tallies:
            whole.add(Tally(remarks=tally.remarks))
        return whole.remarks

    @cached_property
    def design(self) -> list[Row]:
        """What tells each cell from the others."""
        labels = []
        for cell in self.cells:
            truth = cell.truth
            name = truth._label() if isinstance(truth, Distribution) else type(truth).__name__
            label: Row = {"model": name} | {k: float(v) for k, v in truth.params.items()}
            label |= {
                k: getattr(truth, k) for k in ("units", "attenuation", "use") if hasattr(truth, k)
            }
            if (levels := getattr(truth, "levels", None)) is not None:
                label["levels"] = ", ".join(f"{level:g}" for level in levels)
            plan = {"n": cell.n, "r": cell.r, "stop": cell.stop}
            labels.append(label | {k: v for k, v in plan.items() if v is not None})
        always = {name for cell in self.cells for name in cell.truth.params} | {"n", "r", "stop"}
        varying = {k for label in labels for k, v in label.items() if v != labels[0].get(k)}
        return [{k: v for k, v in label.items() if k in always | varying} for label in labels]

    @property
    def design_columns(self) -> list[str]:
        names = dict.fromkeys(name for label in self.design for name in label)
        return sorted(names, key=lambda name: name in ("n", "r", "stop"))

    @property
    def columns(self) -> list[str]:
        places = [name for name in ("t", "i") if any(name in row for row in self.rows)]
        figures = [f"{m}{part}" for m in ("bias", "mse", "coverage") for part in ("", "_se")]
        last = ["estimator", "true", "estimate", *figures, "failed_fits", "winner"]
        return [*self.design_columns, "target", *places, *last]

    @cached_property
    def rows(self) -> list[Row]:
        cells = zip(self.design, self.cells, self.names, self.tallies, strict=True)
        return [
            label | row
            for label, cell, names, tally in cells
            for target in cell.targets
            for row in self._target_rows(cell, names, tally, target)
        ]

    def _target_rows(
        self, cell: Cell, names: list[str], tally: Tally, target: str
    ) -> Iterator[Row]:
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
        if self.skip_known and known and target in cell.truth.params:
            return
        true, places = tally.figure("true", target)[0], cell.places(target)
        for column in range(len(places) + cell.is_curve(target)):
            winner = tally.winner(target, column, names) or (UNDECIDED if len(names) > 1 else "")
            for name in names:
                row: Row = {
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
