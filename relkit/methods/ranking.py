"""Choosing a model: every family that applies, ranked by AIC and tested against the data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from relkit.data.lifedata import LifeData, as_lifedata
from relkit.door import Shown, display
from relkit.errors import InputError, whole_number
from relkit.estimation.bootstrap import GoodnessOfFit
from relkit.estimation.calls import explained
from relkit.estimation.contract import DataLike, Seed
from relkit.estimation.fit import Fit
from relkit.models.distribution import Distribution
from relkit.models.exponential import Exponential
from relkit.models.generalized_exponential import GeneralizedExponential
from relkit.models.half_logistic import HalfLogistic
from relkit.models.mixture_hazard import MixtureHazard
from relkit.models.pareto import Pareto
from relkit.models.weibull import Weibull

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

FAMILIES = (Exponential, Weibull, GeneralizedExponential, MixtureHazard, HalfLogistic, Pareto)


@dataclass(frozen=True, repr=False, eq=False)
class Ranking(Shown):
    """`fits` runs from the lowest AIC up; `refused` says why a family does not apply.

    التوزيعات مرتبة بمعيار أكايكي للمعلومات، من الأفضل مطابقة إلى الأسوأ.

    >>> list(rk.rank([9, 10, 11, 13], [rk.Exponential, rk.Weibull], reps=0).fits)
    ['Weibull', 'Exponential']
    """

    data: LifeData
    fits: dict[str, Fit[Distribution]]
    tests: dict[str, GoodnessOfFit]
    refused: dict[str, InputError]
    families: Sequence[type[Distribution]]

    @property
    def labels(self) -> dict[str, str]:
        return {family.__name__: family._label() for family in self.families}

    @property
    def best(self) -> Fit[Distribution]:
        return next(iter(self.fits.values()))

    @property
    def table(self) -> DataFrame:
        rows = []
        for name, fit in self.fits.items():
            row = {"model": self.labels[name], "parameters": len(fit.params), "loglik": fit.loglik}
            row |= {"aic": fit.aic, "delta_aic": fit.aic - self.best.aic}
            if test := self.tests.get(name):
                row |= {
                    "p_value": test.p_value,
                    "p_value_se": test.p_value_se,
                    "failed_fits": test.failed,
                }
            rows.append(row)
        return display().table(rows)

    def plot(self) -> Figure:
        """A probability plot for each family.

        الرسم الاحتمالي لكل توزيع: تقترب النقاط من الخط المستقيم إذا حسنت المطابقة.

        >>> len(rk.rank([9, 10, 11, 13], [rk.Exponential, rk.Weibull], reps=0).plot().axes)
        2
        """
        return display().plot(self)


@explained
def rank(
    data: DataLike,
    families: Sequence[type[Distribution]] = FAMILIES,
    *,
    reps: int = 500,
    seed: Seed = None,
) -> Ranking:
    """Fit each of `families` to `data` by maximum likelihood, and rank them by AIC.

    reps, seed: the simulated samples of each goodness-of-fit test; reps=0 skips the tests.

    تفاضل بين عدة توزيعات بمعيار أكايكي للمعلومات، وتختبر حسن مطابقة كل منها للبيانات.

    >>> type(rk.rank([9, 10, 11, 13], [rk.Exponential, rk.Weibull], reps=0).best.model).__name__
    'Weibull'
    """
    data, reps = as_lifedata(data), whole_number("reps", reps, least=0)
    data.require_one_sample()
    if data.stress is not None and np.ptp(data.stress) > 0:
        raise InputError(
            "These data mix stress levels. Rank one level, as in data.at(level), "
            "or use accelerated().",
            "في هذه البيانات عدة مستويات إجهاد. رتّب النماذج لمستوى واحد، "
            "مثل data.at(level)، أو استعمل accelerated().",
        )
    listed = isinstance(families, list | tuple) and len(families) > 0
    if not listed or not all(isinstance(f, type) and issubclass(f, Distribution) for f in families):
        raise InputError(
            "families must be a list of distributions, as in [rk.Weibull, rk.Exponential].",
            "يجب أن تكون families قائمة توزيعات، مثل [rk.Weibull, rk.Exponential].",
        )
    fits, refused = {}, {}
    for family in families:
        try:
            fits[family.__name__] = family.mle(data)
        except InputError as error:
            refused[family.__name__] = error
    if not fits:
        raise next(iter(refused.values()))
    fits = dict(sorted(fits.items(), key=lambda item: float(item[1].aic)))
    tests = {name: fit.goodness_of_fit(reps, seed) for name, fit in fits.items() if reps}
    return Ranking(data, fits, tests, refused, families)
