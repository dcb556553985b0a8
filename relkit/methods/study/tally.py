"""Running sums over replicates. They add across chunks, and give each figure its error."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from relkit.data.checks import Array
from relkit.methods.study.estimators import Answer
from relkit.methods.study.remarks import Remarks

#: A difference counts when it exceeds this many of its own standard errors.
CLEAR_MARGIN = 2.0


def moments(values: Array) -> Array:
    """The count, sum and sum of squares of the finite values, along the last axis."""
    finite = np.isfinite(values)
    if finite.all():
        count = np.full(values.shape[:-1], values.shape[-1])
    else:
        count, values = finite.sum(-1), np.where(finite, values, 0.0)
    return np.array([count, values.sum(-1), np.vecdot(values, values)])


@np.errstate(all="ignore")
def mean_and_error(sums: Array) -> tuple[Array, Array]:
    count, total, squares = sums
    mean = total / count
    variance = squares / count - mean**2
    # What a constant leaves of this difference is rounding error.
    return mean, np.sqrt(np.where(variance < 1e-13 * mean**2, 0, variance) / (count - 1))


@dataclass
class Tally:
    """One cell's sums, keyed by (what is summed, target, estimator[, rival])."""

    sums: dict[tuple[str, ...], Array] = field(default_factory=dict)
    remarks: dict[str, Remarks] = field(default_factory=dict)

    def add(self, other: Tally) -> None:
        for key, sums in other.sums.items():
            self.sums[key] = self.sums.get(key, 0) + sums
        for name, remarks in other.remarks.items():
            self.remarks.setdefault(name, Remarks()).add(remarks)

    def record(self, target: str, truth: Array, answers: dict[str, Answer], curve: bool) -> None:
        """`truth` broadcasts to (replicates, times). A curve gets one more column: its IMSE."""
        truth = np.atleast_2d(truth)
        self.sums["true", target] = moments(truth.T)
        losses: dict[str, Array] = {}
        for name, (value, interval) in answers.items():
            error = np.ascontiguousarray((value - truth).T)
            loss = np.vstack([error**2, (error**2).mean(0)]) if curve else error**2
            self.sums["value", target, name] = moments(value.T)
            self.sums["bias", target, name] = moments(error)
            self.sums["mse", target, name] = moments(loss)
            if interval is not None:
                # An estimate whose interval could not be computed counts as not covering.
                covered = (interval[0] <= truth) & (truth <= interval[1])
                self.sums["coverage", target, name] = moments(
                    np.where(np.isfinite(value), covered, np.nan).T
                )
            for rival, rival_loss in losses.items():
                paired = self.sums["gap", target, name, rival] = moments(loss - rival_loss)
                self.sums["gap", target, rival, name] = paired * [[1], [-1], [1]]
            losses[name] = loss

    def figure(self, *key: str) -> tuple[Array, Array]:
        """A mean and its Monte Carlo error for each column; NaN if nothing was summed."""
        columns = self.sums["true", key[1]].shape[1] + 1
        return mean_and_error(self.sums.get(key, np.zeros((3, columns))))

    def winner(self, target: str, column: int, names: list[str]) -> str | None:
        """The estimator that beats every rival on the samples that both could fit."""
        for name in names:
            gaps = [self.figure("gap", target, name, rival) for rival in names if rival != name]
            # The second margin keeps rounding error from deciding between equal estimators.
            rounding = 1e-9 * self.figure("mse", target, name)[0][column]
            if gaps and all(
                -gap[column] > max(CLEAR_MARGIN * se[column], rounding) for gap, se in gaps
            ):
                return name
        return None
