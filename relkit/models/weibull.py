"""The Weibull distribution: maximum likelihood, and moments in two forms."""

from dataclasses import replace
from functools import partial
from typing import Self, cast

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData, Rows
from relkit.errors import InputError
from relkit.estimation import likelihood
from relkit.estimation.calls import estimator, explained
from relkit.estimation.contract import DataLike, Known, Params, Value
from relkit.estimation.fit import Fit
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import checked, known_values
from relkit.estimation.solve import find_root, with_slope
from relkit.models.distribution import Distribution


class Weibull(Distribution, exact=True):
    """R(t) = exp(−(t/scale)^shape), also written exp(−t^shape/θ).

    shape: below 1 the hazard falls with age, and above 1 it rises.
    scale: the time by which 63.2% of the units have failed.

    توزيع ويبل: تتزايد دالة مخاطرته إذا زادت معلمة الشكل على الواحد، وتتناقص إذا قلّت عنه.

    >>> print(rk.Weibull(shape=2, scale=10).reliability(10).round(3))
    0.368
    """

    shape: float
    scale: float
    _derived = ("theta",)

    @classmethod
    @explained
    def from_theta(cls, shape: float, theta: float) -> Self:
        """The Weibull with this `shape` and with R(t) = exp(−t^shape/`theta`).

        توزيع ويبل بالصيغة التي تكون فيها ثيتا معلمةَ القياس مرفوعة إلى معلمة الشكل.

        >>> rk.Weibull.from_theta(shape=2, theta=25)
        Weibull(shape=2, scale=5)
        """
        return cls(shape, cast(float, checked("theta", theta) ** (1 / checked("shape", shape))))

    @property
    def theta(self) -> Value:
        """θ = scale^shape. Its unit is time^shape, so it is not a time."""
        return self.scale**self.shape

    def cumulative_hazard(self, t: Array) -> Array:
        return (t / self.scale) ** self.shape

    def log_hazard(self, t: Array) -> Array:
        power = np.where(self.shape == 1, 0.0, (self.shape - 1) * np.log(t / self.scale))
        return np.log(self.shape / self.scale) + power

    def time_at(self, hazard: Array) -> Array:
        return self.scale * hazard ** (1 / self.shape)

    def mean(self) -> Value:
        from scipy.special import gamma

        return self.scale * gamma(1 + 1 / self.shape)

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution | None:
        if "scale" in known:
            return None
        # Dividing by the longest time keeps every power between 0 and 1: nothing overflows.
        longest = rows.time.max(-1, keepdims=True)
        x = np.log(np.maximum(rows.time / longest, 1e-300))
        shape = known["shape"] + 0 * rows.r if known else _likeliest_shape(rows, x)
        theta = rows.total(np.exp(shape[:, None] * x)) / rows.r
        estimates = {"shape": shape, "scale": longest[:, 0] * theta ** (1 / shape)}

        def surface() -> Surface:
            flat = likelihood.surface(cls, rows, known, estimates)
            z = shape[:, None] * x - np.log(theta)[:, None]
            return flat.climbed() if known else replace(flat, basis=_error_basis(rows, shape, z))

        return estimates, surface

    @classmethod
    @estimator
    def moments(
        cls, data: DataLike, *, ignore_survivors: bool = False, **known: float | None
    ) -> Fit[Self]:
        """Match the failures' coefficient of variation, then their mean.

        data: complete, or Type II, which is matched to the first r/n of the distribution.
        ignore_survivors: treat the failures as a whole sample, which is inconsistent.
        known: a number for a parameter that is not to be estimated.

        تقدّر معلمتي ويبل بطريقة العزوم: معلمة الشكل من معامل الاختلاف، ثم معلمة القياس من
        المتوسط.

        >>> round(rk.Weibull.moments([2, 5, 9, 14]).params["shape"], 2)
        1.72
        """
        fixed = known_values(cls._domains(), known)
        data = cls._checked_data(data, fixed)
        estimates = match_moments(data, fixed, ignore_survivors)
        refit = partial(cls.moments, ignore_survivors=ignore_survivors, **fixed)
        method = "moments, survivors ignored" if ignore_survivors else "moments"
        return Fit(method, cls._of, estimates, data, fixed, refit)


def _likeliest_shape(rows: Rows, x: Array) -> Array:
    """Solve 1/β + mean(ln t) = Σ t^β ln t / Σ t^β, for ln β."""
    mean = rows.failure_total(x) / rows.r
    weights = np.empty_like(x)

    def equation(log_shape: Array) -> tuple[Array, Array]:
        shape = np.exp(log_shape)
        w = np.exp(np.multiply(x, shape[:, None], out=weights), out=weights)
        w *= rows.units
        total = w.sum(-1)
        w *= x
        first = w.sum(-1) / total
        w *= x
        second = w.sum(-1) / total
        gap = shape * (mean - first)
        return 1 + gap, gap - shape**2 * (second - first**2)

    # If every failure is at the longest time, the mean is 0 and there is no root.
    return np.exp(find_root(equation, np.log(np.where(mean < 0, -1.1 / mean, np.nan)), 1e-6))


def _error_basis(rows: Rows, shape: Array, z: Array) -> Array:
    """A square root of the inverse observed information, for (ln shape, ln scale)."""
    weighted = np.exp(z) * z
    r, first, second = rows.r, rows.total(weighted), rows.total(weighted * z)
    se = 1 / np.sqrt(r + second - first**2 / r)
    basis = [[se, 0 * se], [se * first / (r * shape), 1 / (shape * np.sqrt(r))]]
    return np.moveaxis(np.array(basis), 2, 0)


@np.errstate(all="ignore")
def match_moments(data: LifeData, known: Known, ignore_survivors: bool) -> Params:
    from scipy.special import gammaln, hyp1f1

    if data.censoring not in ("complete", "type2"):
        raise InputError(
            "Moments need complete or Type-II data, and these are censored otherwise. Use mle().",
            "تحتاج طريقة العزوم إلى بيانات تامة أو مراقبة من النوع الثاني، ومراقبة هذه البيانات من "
            "نوع آخر. استعمل mle().",
        )
    rows = data.rows
    share = 1.0 + 0 * rows.r if ignore_survivors else rows.r / rows.units.sum(-1)
    cut = np.where(share < 1, -np.log1p(-share), 1.0)

    def log_moment(power: Array) -> Array:
        """ln E[(T/scale)^k | T ≤ F⁻¹(r/n)] for power = k/shape."""
        a = 1 + power
        if (share == 1).all():
            return gammaln(a)
        # The lower incomplete gamma function, in a form that cannot underflow.
        lower = a * np.log(cut) - cut + np.log(hyp1f1(1, a + 1, cut) / (a * share))
        return np.where(share < 1, lower, gammaln(a))

    mean = rows.failure_total(rows.time) / rows.r
    cv_squared = rows.failure_total((rows.time / mean[:, None] - 1) ** 2) / rows.r

    def gap(log_shape: Array) -> Array:
        power = np.exp(-log_shape)
        return np.log((log_moment(2 * power) - 2 * log_moment(power)) / np.log1p(cv_squared))

    if "shape" in known:
        shape = known["shape"] + 0 * mean
    else:
        start = np.where(cv_squared > 1e-14, -np.log(cv_squared) / 2, np.nan)
        shape = np.exp(find_root(with_slope(gap), start, 1e-5))
    return {"shape": shape, "scale": known.get("scale", mean * np.exp(-log_moment(1 / shape)))}
