"""The Kaplan–Meier estimate of reliability, with Greenwood's standard error."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers, refuse_rows
from relkit.door import Shown

#: Times closer than this share of their size differ by rounding, as 1000.4 - 1000.1 and 0.3 do.
TIED = 5e-10


@dataclass(frozen=True, repr=False, eq=False)
class KaplanMeier(Shown):
    """The reliability curve that assumes no distribution, from `data.kaplan_meier()`.

    Each array has one entry for each distinct failure time:
    time, at_risk, failed: that time, the units on test just before it, and those that failed.
    estimate, se: R just after that time, and Greenwood's standard error.

    مقدّر كابلان–ماير (Kaplan–Meier) لدالة المعولية، وهو مقدّر لا معلمي لا يفترض توزيعًا للأعمار.

    >>> curve = rk.LifeData([2, 5, 7, 9], failed=[1, 0, 1, 0]).kaplan_meier()
    >>> curve.at_risk.tolist(), curve.estimate.tolist()
    ([4, 2], [0.75, 0.375])
    """

    time: Array
    at_risk: Array
    failed: Array
    estimate: Array
    se: Array
    last_time: float

    def reliability(self, t: ArrayLike) -> Array:
        """R at `t`, a time or a list of times. NaN beyond the last unit still running.

        تقدير دالة المعولية عند الزمن t. لا تقدير بعد زمن آخر وحدة باقية، فتكون القيمة NaN.

        >>> curve = rk.LifeData([2, 5, 7, 9], failed=[1, 0, 1, 0]).kaplan_meier()
        >>> curve.reliability([1, 6, 10]).tolist()
        [1.0, 0.75, nan]
        """
        t = numbers("t", t)
        refuse_rows(np.isnan(t), "t", t, "give a number.", "أعطِ عددًا.")
        value = np.append(1.0, self.estimate)[np.searchsorted(self.time, t, side="right")]
        return np.where((t > self.last_time) & (value > 0), np.nan, value)[()]


def kaplan_meier(time: Array, failed: Array, count: Array) -> KaplanMeier:
    distinct, place = np.unique(time, return_inverse=True)
    row = np.append(0, np.cumsum(np.diff(distinct) > TIED * distinct[1:]))[place]
    times = np.full(row.max() + 1, np.inf)
    np.minimum.at(times, row[failed], time[failed])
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
        times[steps], at_risk.astype(int), failures.astype(int), estimate, se, float(distinct[-1])
    )
