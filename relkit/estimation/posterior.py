"""A Bayes result: estimates under a loss, posterior spread and credible intervals."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData, Rows, pick
from relkit.errors import InputError, one_of
from relkit.estimation import quadrature
from relkit.estimation.calls import Named, explained
from relkit.estimation.contract import (
    Data,
    Known,
    Life,
    Lookup,
    Params,
    PriorDensity,
    Times,
    Value,
    Which,
)
from relkit.estimation.likelihood import best_guess
from relkit.estimation.parameters import DOMAINS, Prior, checked, domain_of
from relkit.estimation.quadrature import LARGEST_LOG, Points
from relkit.estimation.result import M, Result, at_each_time, checked_level
from relkit.language import END, LTR

#: Each loss, and its name in Arabic.
LOSSES = {"squared": "التربيعية", "linex": "الخطية الأسية", "entropy": "المسماة الإنتروبيا العامة"}


class Posterior(Result[M]):
    """What `bayes` returns. Every estimate is a posterior mean, until `under` changes the loss.

    التوزيع اللاحق: مقدّرات بيز فيه هي المتوسطات اللاحقة، ما لم تُغيَّر دالة الخسارة.

    >>> posterior = rk.Exponential.bayes([1, 2, 6], rate=rk.Gamma(2, 1))
    >>> round(posterior.params["rate"], 3), round(posterior.se["rate"], 3)
    (0.5, 0.224)
    """

    method = "bayes"
    #: The loss that estimates minimise, and its constant.
    loss: tuple[str, float | None] = ("squared", None)
    _points_per_replicate = 4000

    def __init__(
        self,
        build: Callable[[Lookup], M],
        names: Iterable[str],
        data: Data,
        known: Known,
        priors: dict[str, Prior],
    ) -> None:
        self._build, self._names = build, tuple(names)
        self.data, self.known, self.priors = data, known, priors
        self._template = build(dict.fromkeys(self._names, np.float64(1)))

    @property
    def params(self) -> Params:
        return Named({name: self.estimate(name) for name in self._names})

    @property
    def se(self) -> Params:
        """Posterior standard deviations."""
        return Named({name: self._out(self._se(name)) for name in self._names})

    def under(self, loss: str, c: float | None = None) -> Self:
        """The same posterior, estimating under another loss.

        "linex" gives −ln E[exp(−cθ)] / c and "entropy" gives E[θ^−c]^(−1/c). With either,
        c > 0 makes an estimate that is too high cost more than one that is too low.

        مقدّرات بيز تحت دالة خسارة أخرى: الخطية الأسية أو الإنتروبيا العامة.

        >>> posterior = rk.Exponential.bayes([1, 2, 6], rate=rk.Gamma(2, 1))
        >>> round(posterior.under("entropy", c=1).params["rate"], 3)
        0.4
        """
        one_of("loss", loss, LOSSES)
        if loss != "squared" and (np.any(checked("c", c, "real") == 0) or not np.isscalar(c)):
            raise InputError(
                "c must be one number other than 0. For a symmetric loss, use 'squared'.",
                "يجب أن يكون c عددًا واحدًا غير الصفر. للخسارة المتماثلة استعمل 'squared'.",
            )
        changed = copy.copy(self)
        changed.loss = (loss, None if loss == "squared" else c)
        return changed

    @explained
    def interval(
        self, target: str, level: float = 0.95, *, t: ArrayLike | None = None
    ) -> tuple[Value, Value]:
        """An equal-tailed credible interval (low, high) with the probability `level`.

        target, t: as for `estimate`.

        فترة المصداقية: تقع فيها المعلمة باحتمال لاحق معين، وذيلاها متساويان.

        >>> posterior = rk.Exponential.bayes([1, 2, 6], rate=rk.Gamma(2, 1))
        >>> print(np.round(posterior.interval("rate", 0.9), 2))
        [0.2  0.92]
        """
        t = self._checked_t(target, t)
        with np.errstate(all="ignore"):
            low, high = self._interval(target, t, checked_level(level), None)
        return self._out(low), self._out(high)

    def _points(self, which: slice) -> Points:
        raise NotImplementedError

    def _mean(self, target: str, t: Times) -> Array:
        """Models replace this where the posterior mean has a closed form."""
        if self._template._domain(target) not in ("positive", "nonnegative"):
            return self._reduce(_weighted_mean, target, t)
        return np.exp(
            self._reduce(lambda p, v: quadrature.log_expectation(p, np.log(v)), target, t)
        )

    @np.errstate(all="ignore")
    def _se(self, target: str) -> Array:
        def spread(points: Points, values: Array) -> Array:
            mean = _weighted_mean(points, values)[:, None, None]
            return np.sqrt(_weighted_mean(points, (values - mean) ** 2))

        return self._reduce(spread, target, None) * (target not in self.known)

    def _quantiles(self, target: str, t: Times, tails: list[float]) -> Array:
        return self._reduce(lambda p, values: quadrature.quantiles(p, values, tails), target, t)

    def _reduce(self, summarise: Callable[[Points, Array], Array], target: str, t: Times) -> Array:
        """Summarise the target's values at the points, for one time per replicate."""
        answers = []
        for which in quadrature.slices(self._samples[0].reps or 1, self._points_per_replicate):
            points = self._points(which)
            params = {**points.params, **{k: np.full((1, 1, 1), v) for k, v in self.known.items()}}
            times = None if t is None else pick(t, which)[..., None]
            answers.append(summarise(points, self._build(params)._raw_value(target, times)))
        return np.concatenate(answers, axis=-1)

    def _estimate(self, target: str, t: Times) -> Array:
        if target in self.known:
            return np.full(self._samples[0].reps or 1, self.known[target])
        value = at_each_time(lambda at: self._under_loss(target, at), t)
        if not self._is_batch and not np.isfinite(value).all():
            raise self._no_expectation(target)
        return value

    def _under_loss(self, target: str, t: Times) -> Array:
        loss, c = self.loss
        if c is None:
            return self._mean(target, t)
        expect = quadrature.log_expectation
        if loss == "linex":
            return self._reduce(lambda p, v: -expect(p, -c * v) / c, target, t)
        # ln R comes from the cumulative hazard: R itself underflows in the far tail.
        if target == "reliability" and t is not None:
            return np.exp(self._reduce(lambda p, v: -expect(p, c * v) / c, "cumulative_hazard", t))
        return np.exp(self._reduce(lambda p, v: -expect(p, -c * np.log(v)) / c, target, t))

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        if target in self.known:
            return np.array([self._estimate(target, t)] * 2)
        tails = [(1 - level) / 2, (1 + level) / 2]
        return at_each_time(lambda at: self._quantiles(target, at, tails), t)

    def _no_expectation(self, target: str) -> InputError:
        loss, c = self.loss
        needed, remedy, remedy_ar = f"E[{target}]", "Use interval()", "استعمل interval()"
        if c is not None:
            needed = f"E[exp({-c:g}·{target})]" if loss == "linex" else f"E[{target}^({-c:g})]"
            remedy, remedy_ar = "Bring c closer to 0", "قرّب c من الصفر"
        return InputError(
            f"No Bayes estimate of {target} under {loss} loss: the posterior expectation {needed} "
            f"does not exist, or lies too far in the tail to compute. {remedy}, or add data.",
            f"لا يوجد مقدّر بيز للمقدار {target} في ظل دالة الخسارة {LOSSES[loss]}: "
            f"التوقع اللاحق {LTR}{needed}{END} غير موجود، أو "
            f"يقع في ذيل أبعد من أن يُحسب. {remedy_ar}، أو أضف بيانات.",
        )


def _weighted_mean(points: Points, values: Array) -> Array:
    weight = quadrature.normalised(points.log_weight)[0]
    return np.where(weight == 0, 0.0, weight * values).sum((1, 2))


class GridPosterior(Posterior[Life]):
    """The posterior of any distribution with one or two unknown parameters."""

    def __init__(self, family: type[Life], data: LifeData, known: Known, priors: dict[str, Prior]):
        super().__init__(family._of, family._domains(), data, known, priors)
        if len(priors) > 2:
            raise InputError(
                "Quadrature handles one or two unknown parameters. Mark the others as known.",
                "يعالج التكامل العددي معلمة مجهولة واحدة أو اثنتين. اجعل البقية معلومة.",
            )

        def log_density(x: Array, which: Which) -> Array:
            rows = Rows(*(part[:, None] for part in data.rows.pick(which)))
            densities: Iterable[PriorDensity] = priors.values()
            prior = sum(p._log_free_density(x[..., i]) for i, p in enumerate(densities))
            return prior + family._of({**self._params_at(x), **known})._loglik(rows)

        with np.errstate(all="ignore"):
            guess = best_guess(family, data.rows, known, data.rows.time.max(-1))
            starts = np.empty((data.reps or 1, 2, len(priors)))
            for i, (name, prior) in enumerate(priors.items()):
                starts[:, 0, i] = DOMAINS[prior.domain].free(prior.mean())
                starts[:, 1, i] = domain_of(family._domains()[name]).free(guess[name])
            best = np.nan_to_num(log_density(starts, slice(None)), nan=-np.inf).argmax(1)
        start = starts[np.arange(len(starts)), best]
        self._nodes = quadrature.posterior_nodes(log_density, start, data.rows.time.shape[1])
        with np.errstate(all="ignore"):
            likely = quadrature.normalised(self._nodes.log_weight[:1])[0][0] > 1e-5
        tried = self._nodes.x[0, likely] if likely.any() else start[:1]
        family._of({**self._params_at(tried), **known})._check_formulas()
        if not data.reps and np.isnan(self._nodes.x).any():
            raise InputError(
                "The posterior has no peak that can be found. Check that the priors suit the "
                "unit of time, and that the model allows every time in the data.",
                "تعذّر العثور على نهاية عظمى للتوزيع اللاحق. "
                "تأكد أن التوزيعات الأولية تناسب وحدة الزمن، "
                "وأن النموذج يسمح بكل زمن في البيانات.",
            )

    def _params_at(self, x: Array) -> Params:
        return {
            name: domain_of(self._template._domain(name)).back(
                x[..., i].clip(-LARGEST_LOG, LARGEST_LOG)
            )
            for i, name in enumerate(self.priors)
        }

    def _points(self, which: slice) -> Points:
        x, log_weight, outermost = (part[which, :, None] for part in self._nodes)
        return Points(self._params_at(x), log_weight, outermost)
