"""The half-logistic distribution: a hazard that rises from 1/(2·scale) to 1/scale."""

from functools import partial
from typing import Self

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows
from relkit.errors import InputError
from relkit.estimation import likelihood
from relkit.estimation.calls import estimator
from relkit.estimation.contract import DataLike, Known, Times, Value
from relkit.estimation.fit import Fit
from relkit.estimation.parameters import known_values
from relkit.models.distribution import Distribution

STANDARD_MEAN = np.log(4)
STANDARD_SD = np.sqrt(np.pi**2 / 3 - STANDARD_MEAN**2)


class HalfLogistic(Distribution, exact=True):
    """R(t) = 2 / (1 + e^z) with z = (t − loc)/scale, and 1 before loc.

    loc: the shortest possible life.
    scale: the spread of the lives beyond it.

    التوزيع نصف اللوجستي: يبدأ من معلمة الموقع، وتتزايد دالة مخاطرته نحو حد ثابت.

    >>> print(rk.HalfLogistic(loc=2, scale=1).mean().round(3))
    3.386
    """

    loc: float
    scale: float
    domains = {"loc": "nonnegative"}
    _threshold = "loc"

    def cumulative_hazard(self, t: Array) -> Array:
        z = np.maximum((t - self.loc) / self.scale, 0)
        return z + np.log1p(np.expm1(-z) / 2)

    def log_hazard(self, t: Array) -> Array:
        z = (t - self.loc) / self.scale
        return np.where(z < 0, -np.inf, -np.log(self.scale * (1 + np.exp(-np.abs(z)))))

    def time_at(self, hazard: Array) -> Array:
        return self.loc + self.scale * (hazard + np.log1p(-np.expm1(-hazard)))

    def mean(self) -> Value:
        return self.loc + self.scale * STANDARD_MEAN

    @classmethod
    def _allows_failure_at_zero(cls, known: Known) -> bool:
        return True

    @classmethod
    def _fit_type(cls) -> type[Fit]:
        return HalfLogisticFit

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        # The likelihood grows with loc until loc meets the first failure.
        loc = known.get("loc", rows.first_failure) + 0 * rows.r
        exposure = rows.total(np.maximum(rows.time - loc[:, None], 0))
        guess = {"loc": loc, "scale": known.get("scale", exposure / (STANDARD_MEAN * rows.r))}
        if "scale" in known:
            return guess, None
        surface = likelihood.surface(cls, rows, {"loc": loc}, guess).climbed()
        return surface.estimates(), lambda: surface

    @classmethod
    @estimator
    def moments(cls, data: DataLike, **known: float | None) -> Fit[Self]:
        """Match the standard deviation and the mean of complete `data`.

        known: a number for a parameter that is not to be estimated.
        Unlike the MLE, this loc can be negative, or above the first failure.

        تقدّر معلمتي الموقع والقياس بطريقة العزوم، من متوسط عينة تامة وانحرافها المعياري.

        >>> round(rk.HalfLogistic.moments([2, 5, 9, 14], loc=0).params["scale"], 2)
        5.41
        """
        fixed = known_values(cls._domains(), known)
        data = cls._checked_data(data, fixed)
        if data.censoring != "complete":
            raise InputError(
                "Half-logistic moments need complete data, and some units still run. Use mle().",
                "تحتاج عزوم التوزيع نصف اللوجستي إلى بيانات تامة، وبعض الوحدات ما زالت تعمل. "
                "استعمل mle().",
            )
        rows = data.rows
        mean = rows.total(rows.time) / rows.r
        spread = np.sqrt(rows.total((rows.time - mean[:, None]) ** 2) / rows.r) / STANDARD_SD
        scale = (mean - fixed["loc"]) / STANDARD_MEAN if "loc" in fixed else spread
        scale = fixed.get("scale", np.where(scale > 1e-14 * mean, scale, np.nan))
        estimates = {"loc": fixed.get("loc", mean - STANDARD_MEAN * scale), "scale": scale}
        return Fit("moments", cls._of, estimates, data, fixed, partial(cls.moments, **fixed))


class HalfLogisticFit(Fit[HalfLogistic]):
    """Adds an interval for loc. Every other interval holds loc at its estimate."""

    def _has_interval(self, target: str, method: str | None = None) -> bool:
        return self._is_regular(target) or (target == "loc" and method is None)

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        if self._is_regular(target):
            return super()._interval(target, t, level, method)
        # The first of n failures comes later than loc + d with probability R(loc + d)^n.
        first = self._estimates["loc"]
        delay = self._template.time_at(-np.log1p(-level) / self._samples[0].n) - first
        return np.array([np.maximum(first - delay, 0), first])
