"""The exponential distribution: a hazard that does not change with age."""

from functools import partial
from typing import Self

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows, as_lifedata
from relkit.estimation import likelihood
from relkit.estimation.calls import estimator
from relkit.estimation.contract import DataLike, Known, Params, Value
from relkit.estimation.fit import Fit
from relkit.models.distribution import Distribution
from relkit.models.weibull import match_moments


class Exponential(Distribution, exact=True):
    """R(t) = exp(−rate · t), where `rate` is the constant hazard.

    التوزيع الأسي: دالة مخاطرته ثابتة لا تتغير مع العمر.

    >>> print(rk.Exponential(rate=0.5).mean())
    2.0
    """

    rate: float

    def cumulative_hazard(self, t: Array) -> Array:
        return np.multiply(self.rate, t)

    def log_hazard(self, t: Array) -> Array:
        return np.log(self.rate) + np.zeros(np.shape(t))

    def time_at(self, hazard: Array) -> Array:
        return hazard / self.rate

    def mean(self) -> Value:
        return 1 / self.rate

    @classmethod
    def _allows_failure_at_zero(cls, known: Known) -> bool:
        return True

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        estimates: Params = {"rate": rows.r / rows.total(rows.time)}
        return estimates, lambda: likelihood.surface(cls, rows, known, estimates).climbed()

    @classmethod
    @estimator
    def moments(cls, data: DataLike, *, ignore_survivors: bool = False) -> Fit[Self]:
        """Match the mean of complete or Type-II `data`.

        ignore_survivors: treat the failures as a whole sample, which is inconsistent.

        تقدّر المعدل بطريقة العزوم، بمساواة متوسط العينة بمتوسط التوزيع.

        >>> rk.Exponential.moments([1, 2, 9]).params
        {'rate': 0.25}
        """
        data = as_lifedata(data)
        with np.errstate(divide="ignore"):
            rate = 1 / match_moments(data, {"shape": 1.0}, ignore_survivors)["scale"]
        refit = partial(cls.moments, ignore_survivors=ignore_survivors)
        method = "moments, survivors ignored" if ignore_survivors else "moments"
        return Fit(method, cls._of, {"rate": rate}, data, {}, refit)
