"""A point estimate, with its standard errors, intervals and goodness of fit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData, pick
from relkit.errors import InputError, one_of
from relkit.estimation import bootstrap, causes
from relkit.estimation.calls import Named, explained
from relkit.estimation.contract import Data, Known, Life, Lookup, Params, Seed, Times, Value, Which
from relkit.estimation.intervals import Surface, delta_method, likelihood_limit, normal_point
from relkit.estimation.result import M, Result, at_each_time, checked_level
from relkit.estimation.solve import Objective

INTERVALS = ("wald", "plain", "likelihood", "bootstrap", None)


class Fit(Result[M]):
    """What `mle` and `moments` return: `params`, `se`, `loglik`, `aic` and `model`.

    In a batch each has one value per replicate, NaN where `ok` is false.

    نتيجة التقدير: مقدّرات المعلمات وأخطاؤها المعيارية، ومنها تُحسب فترات الثقة.

    >>> fit = rk.Exponential.mle([1, 2, 4, 9])
    >>> fit.params["rate"], round(fit.se["rate"], 3)
    (0.25, 0.125)
    """

    def __init__(
        self,
        method: str,
        build: Callable[[Lookup], M],
        estimates: Lookup,
        data: Data,
        known: Known,
        refit: Callable[..., Fit[M]],
        surface: Callable[[], Surface] | None = None,
    ) -> None:
        self.method, self.data, self.known = method, data, known
        self._build, self._refit, self._make_surface = build, refit, surface
        self._ok = np.ones(self._samples[0].reps or 1, bool)
        for values in estimates.values():
            self._ok &= np.isfinite(values)
        if not self._is_batch and not self._ok[0]:
            raise self._refusal(0)
        self._estimates = {k: np.where(self._ok, v, np.nan) for k, v in estimates.items()}
        self._template = build(self._estimates)

    @property
    def params(self) -> Params:
        return Named({name: self._out(values) for name, values in self._estimates.items()})

    @property
    def ok(self) -> Value:
        """Whether each replicate has an estimate."""
        return self._out(self._ok)

    @property
    def model(self) -> M:
        """The model with the estimates put in."""
        return self._build(self.params)

    @cached_property
    def loglik(self) -> Value:
        """The log-likelihood, without the constant n!/(n − r)!."""
        return self.model.loglik(*self._samples)

    @property
    def aic(self) -> Value:
        return 2 * (len(self._estimates) - len(self.known)) - 2 * self.loglik

    @cached_property
    def se(self) -> Params:
        """Standard errors from the observed information; NaN where that does not apply."""
        with np.errstate(all="ignore"):
            return Named({name: self._out(self._se(name)) for name in self._estimates})

    @explained
    def interval(
        self,
        target: str,
        level: float = 0.95,
        *,
        t: ArrayLike | None = None,
        method: str | None = None,
        reps: int = 1000,
        seed: Seed = None,
    ) -> tuple[Value, Value]:
        """A confidence interval (low, high) at this `level`; `target` and `t` as for `estimate`.

        method: "wald" works on a scale without bounds (ln of a parameter, ln(−ln R)); "plain" is
            estimate ± z·se; "likelihood" inverts the likelihood-ratio test; "bootstrap" takes
            percentiles. The default is "wald", unless the model has better.
        reps, seed: the number of the bootstrap's repeated tests, and their seed.

        فترة الثقة لمعلمة أو لدالة المعولية، بطريقة والد أو نسبة الإمكان أو البوتستراب.

        >>> print(np.round(rk.Exponential.mle([1, 2, 4, 9]).interval("rate", 0.9), 2))
        [0.11 0.57]
        """
        t, level = self._checked_t(target, t), checked_level(level)
        one_of("method", method, INTERVALS)
        with np.errstate(all="ignore"):
            if method == "bootstrap":
                low, high = self._bootstrap_interval(target, t, level, reps, seed)
            elif self._has_interval(target, method):
                low, high = self._interval(target, t, level, method)
            else:
                raise InputError(
                    f"The likelihood's curvature gives no interval for {target} in this fit: it "
                    "is no smooth maximum. Use method='bootstrap'.",
                    f"لا يعطي انحناء دالة الإمكان فترة لـ {target} في هذا التقدير، لأنه ليس "
                    "نهاية عظمى ملساء. استعمل method='bootstrap'.",
                )
        if target != "quantile":
            self._warn_if_far(t)
        return self._out(low), self._out(high)

    def goodness_of_fit(self, reps: int = 500, seed: Seed = None) -> bootstrap.GoodnessOfFit:
        """How often a refitted sample from this model strays as far from Kaplan–Meier as ours.

        reps, seed: the number of simulated samples, and their seed.

        اختبار حسن المطابقة: إذا صغرت القيمة الاحتمالية رُفضت فرضية العدم القائلة إن البيانات تتبع
        هذا التوزيع.

        >>> fit = rk.Exponential.mle([9, 10, 10, 11, 11, 12, 12, 13])
        >>> fit.goodness_of_fit(reps=199, seed=1).p_value
        0.005
        """
        if not isinstance(self.data, LifeData) or not hasattr(self._template, "cdf"):
            raise InputError(
                "This test suits one distribution fitted to one sample. Fit each sample alone.",
                "يناسب هذا الاختبار توزيعًا واحدًا على عينة واحدة. قدّر كل عينة على حدة.",
            )
        distance = bootstrap.distance_from_kaplan_meier
        with np.errstate(all="ignore"):
            others = np.concatenate(
                [distance(f._template, f._samples[0]) for f in self._repeats(reps, seed)]
            )
            ours = distance(self._template, self.data)[0]
        fitted = int(np.isfinite(others).sum())
        p = float(1 + (others >= ours).sum()) / (1 + fitted)
        error = (p * (1 - p) / fitted) ** 0.5 if fitted else np.nan
        return bootstrap.GoodnessOfFit(float(ours), p, error, len(others), len(others) - fitted)

    def _causes(self) -> Array:
        """A number for each replicate, equal where they would be refused for the same cause."""
        return np.max([causes.lack(sample) for sample in self._samples], axis=0)

    def _refusal(self, i: int) -> InputError:
        return causes.no_estimate(self._samples, i)

    def _failures(self) -> list[tuple[InputError, int]]:
        failed = np.flatnonzero(~self._ok)
        if not failed.size:
            return []
        _, first, counts = np.unique(self._causes()[failed], return_index=True, return_counts=True)
        return [(self._refusal(i), int(n)) for i, n in zip(failed[first], counts, strict=True)]

    @cached_property
    def _surface(self) -> Surface:
        assert self._make_surface is not None
        return self._make_surface()

    def _model_at(self, x: Array, which: Which) -> M:
        params = self._surface.params(x, which)
        return self._build({k: v if np.ndim(v) else np.full(len(x), v) for k, v in params.items()})

    def _estimate(self, target: str, t: Times) -> Array:
        return self._template._value(target, t)

    def _is_regular(self, target: str) -> bool:
        """A threshold is estimated by the first failure, where the likelihood has no slope 0."""
        at_edge = self._template._is_threshold(target) and target not in self.known
        return self._make_surface is not None and not at_edge

    def _has_interval(self, target: str, method: str | None = None) -> bool:
        return self._is_regular(target)

    def _se(self, target: str, t: Times = None) -> Array:
        if not self._is_regular(target):
            return np.full(len(self._ok), np.nan)

        def quantity(x: Array, which: Which) -> Array:
            return self._model_at(x, which)._value(target, t)

        return delta_method(self._surface, quantity) + 0 * self._estimate(target, t)

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        z = normal_point(level)
        if method == "plain":
            value, margin = self._estimate(target, t), z * self._se(target, t)
            return np.array([value - margin, value + margin])
        value, back = self._template._linked(target, t)
        if method == "likelihood":
            ends = at_each_time(lambda at: self._likelihood_limits(target, at, z), t)
        else:
            margin = z * delta_method(self._surface, self._linked(target, t))
            ends = np.array([value - margin, value + margin])
        one, other = back(ends)
        return np.array([np.minimum(one, other), np.maximum(one, other)])

    def _linked(self, target: str, t: Times) -> Objective:
        def quantity(x: Array, which: Which) -> Array:
            times = pick(t, which) if t is not None and t.ndim == 2 else t
            return self._model_at(x, which)._linked(target, times)[0]

        return quantity

    def _likelihood_limits(self, target: str, t: Times, z: float) -> Array:
        linked = self._linked(target, t)

        def quantity(x: Array, which: Which) -> Array:
            return linked(x, which).reshape(len(x))

        return np.array([likelihood_limit(self._surface, quantity, z, side) for side in (-1, 1)])

    def _repeat_test(self, reps: int, rng: np.random.Generator) -> Fit[M]:
        return self._refit(
            bootstrap.repeat_test(cast(Life, self.model), self._samples[0], reps, rng)
        )

    def _repeats(self, reps: int, seed: Seed) -> Iterator[Fit[M]]:
        for sample in self._samples:
            sample.require_one_sample()
        rng, n = random_generator(seed), sum(sample.n for sample in self._samples)
        return (self._repeat_test(size, rng) for size in bootstrap.batch_sizes(reps, n))

    def _bootstrap_interval(
        self, target: str, t: Times, level: float, reps: int, seed: Seed
    ) -> Array:
        if self._is_batch:
            rng, ends = random_generator(seed), []
            for i, ok in enumerate(self._ok):
                times = t[i] if t is not None and t.ndim == 2 else t
                if ok:
                    one = self._one_replicate(i)
                    ends.append(one._bootstrap_interval(target, times, level, reps, rng)[:, 0])
                else:
                    ends.append(np.full((2, *np.shape(times if times is not None else 0)), np.nan))
            return np.stack(ends, axis=1)
        values = np.concatenate([fit._estimate(target, t) for fit in self._repeats(reps, seed)])
        bootstrap.warn_of_failures(np.isnan(values).reshape(len(values), -1).any(1))
        tails = [(1 - level) / 2, (1 + level) / 2]
        return np.nanquantile(values, tails, axis=0, method="inverted_cdf")[:, None]

    def _one_replicate(self, index: int) -> Fit[M]:
        return self._refit(*(sample[index] for sample in self._samples))


def random_generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"seed is {seed!r}: give a whole number, 0 or more.",
            f"قيمة seed هي {seed!r}: أعطِ عددًا صحيحًا غير سالب.",
        ) from None
