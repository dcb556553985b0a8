"""The Kaplan–Meier estimate of reliability, with Greenwood's standard error."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.data.checks import Array, numbers, refuse_rows
from relkit.door import Shown


@dataclass(frozen=True, repr=False, eq=False)
class KaplanMeier(Shown):
    """One entry for each distinct failure time; `estimate` is R just after that time."""

    time: Array
    at_risk: Array
    failed: Array
    estimate: Array
    se: Array
    last_time: float

    def reliability(self, t: Any) -> Any:
        """R(t). It is NaN beyond the last unit still running: the data say nothing there."""
        t = numbers("t", t)
        refuse_rows(np.isnan(t), "t", t, "give a number.", "أعطِ عددًا.")
        value = np.append(1.0, self.estimate)[np.searchsorted(self.time, t, side="right")]
        return np.where((t > self.last_time) & (value > 0), np.nan, value)[()]


def kaplan_meier(time: Array, failed: Array, count: Array) -> KaplanMeier:
    times, row = np.unique(time, return_inverse=True)
    leaving = np.bincount(row, weights=count)
    failures = np.bincount(row, weights=count * failed)
    # A unit censored at a failure time was still at risk of that failure.
    at_risk = leaving[::-1].cumsum()[::-1]
    steps = failures > 0
    failures, at_risk = failures[steps], at_risk[steps]
    estimate = np.cumprod(1 - failures / at_risk)
    with np.errstate(divide="ignore", invalid="ignore"):
        se = estimate * np.sqrt(np.cumsum(failures / (at_risk * (at_risk - failures))))
    return KaplanMeier(
        times[steps], at_risk.astype(int), failures.astype(int), estimate, se, float(times[-1])
    )
