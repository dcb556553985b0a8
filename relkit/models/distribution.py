"""A lifetime distribution is its cumulative hazard H(t). Everything else follows from it."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, refuse_rows
from relkit.data.lifedata import LifeData, Rows, as_lifedata
from relkit.errors import InputError, one_of
from relkit.estimation import likelihood
from relkit.estimation.calls import estimator
from relkit.estimation.contract import (
    Bounds,
    DataLike,
    Known,
    Life,
    Lookup,
    Params,
    Seed,
    Times,
    Value,
)
from relkit.estimation.fit import Fit
from relkit.estimation.parameters import DOMAINS, Prior, checked, known_and_priors, known_values
from relkit.estimation.posterior import GridPosterior, Posterior
from relkit.estimation.result import BaseModel
from relkit.estimation.solve import find_root, with_slope
from relkit.models.sampling import run_test

_TAKEN_NAMES = {"data", "n", "r", "t", "i", "stop", "true", "target"}


@dataclass_transform(frozen_default=True)
class Distribution(BaseModel, Life):
    """Name the parameters and write `cumulative_hazard`, with NumPy functions:

        class Lomax(rk.Distribution):
            shape: float
            scale: float

            def cumulative_hazard(self, t):
                return self.shape * np.log1p(t / self.scale)

    `log_hazard` and `time_at` are then found numerically; write them too for speed.
    Parameters may be arrays, one value per replicate.
    """

    #: Parameters are positive, unless listed here as "probability", "nonnegative" or "real".
    domains: ClassVar[dict[str, Bounds]] = {}
    _names: ClassVar[tuple[str, ...]] = ()
    #: The parameter below which no unit fails, if there is one.
    _threshold: ClassVar[str | None] = None
    _derived: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        for name in inspect.get_annotations(cls):
            if name in _TAKEN_NAMES or (hasattr(Distribution, name) and name != "domains"):
                raise InputError(
                    f"A parameter cannot be called {name!r}: relkit uses that name. Rename it.",
                    f"لا يمكن تسمية معلمة {name!r} لأن relkit يستعمل هذا الاسم. غيّر اسمها.",
                )
        dataclass(cls, frozen=True, repr=False)
        cls._names = tuple(inspect.signature(cls.__init__).parameters)[1:]

    def __post_init__(self) -> None:
        for name, domain in self._domains().items():
            self.__dict__[name] = checked(name, getattr(self, name), domain)

    def cumulative_hazard(self, t: Array) -> Array:
        """H(t) = −ln R(t)."""
        raise InputError(
            f"{type(self).__name__} needs a method cumulative_hazard(self, t). Add it.",
            f"يحتاج {type(self).__name__} إلى الدالة cumulative_hazard(self, t). أضفها.",
        )

    def log_hazard(self, t: Array) -> Array:
        """ln h(t), from h = H · d(ln H)/dt."""
        t, step = np.maximum(t, 1e-100), 1e-4
        after, before = (self.cumulative_hazard(t * np.exp(s)) for s in (step, -step))
        log = np.log(np.log(after / before) / (2 * step * t)) + np.log(after * before) / 2
        return np.where(after == 0, -np.inf, log)

    def time_at(self, hazard: Array) -> Array:
        """The time at which the cumulative hazard reaches `hazard`."""

        def gap(log_time: Array) -> Array:
            return np.log(hazard / self.cumulative_hazard(np.exp(log_time)))

        time = np.exp(find_root(with_slope(gap), np.zeros(np.shape(gap(np.zeros(()))))))
        return np.where((hazard == 0) | (hazard == np.inf), hazard, time)

    def reliability(self, t: ArrayLike) -> Value:
        """R(t), the probability of surviving beyond t."""
        return self._value("reliability", self._checked_t("reliability", t))

    def hazard(self, t: ArrayLike) -> Value:
        """h(t), the failure rate among the units that reached t."""
        return self._value("hazard", self._checked_t("hazard", t))

    def pdf(self, t: ArrayLike) -> Value:
        return self._value("pdf", self._checked_t("hazard", t))

    def cdf(self, t: ArrayLike) -> Value:
        return -np.expm1(-self._value("cumulative_hazard", self._checked_t("hazard", t)))

    def quantile(self, q: ArrayLike) -> Value:
        """The time by which a share q of the units has failed."""
        return self._value("quantile", self._checked_t("quantile", q))

    @np.errstate(all="ignore")
    def mean(self) -> Value:
        """The mean life. H(T) is a standard exponential variable, so integrate over that."""
        hazard = np.exp(np.arange(-30, 6.4, 0.2))
        terms = self._widened().time_at(hazard) * hazard * np.exp(-hazard) * 0.2
        total = terms.sum(-1)
        return np.where(terms[..., -1] < 1e-4 * total, total, np.inf + 0 * terms[..., 0])[()]

    def sample(
        self,
        n: int,
        *,
        r: int | None = None,
        stop: float | None = None,
        reps: int | None = None,
        seed: Seed = None,
    ) -> LifeData:
        """Test `n` units to the end, to failure `r` (Type II) or to time `stop` (Type I)."""
        return run_test(self, n, r, stop, reps, seed)

    def loglik(self, data: DataLike) -> Value:
        """Σ ln h over the failures − Σ H over all units."""
        data = as_lifedata(data)
        value = self._loglik(data.rows)
        return value if data.reps or any(map(np.ndim, self.params.values())) else float(value[0])

    @classmethod
    @estimator
    def mle(cls, data: DataLike, **known: float | None) -> Fit[Self]:
        """Maximum likelihood, under any right censoring. A number marks a parameter as known."""
        fixed = known_values(cls._domains(), known)
        data = cls._checked_data(data, fixed)
        with np.errstate(all="ignore"):
            estimates, surface = cls._maximise(data.rows, fixed)
        estimates = {
            name: np.where(data.rows.r > 0, estimates[name], np.nan) for name in cls._names
        }
        refit = partial(cls.mle, **fixed)
        return cls._fit_type()("mle", cls._of, estimates, data, fixed, refit, surface)

    @classmethod
    @estimator
    def bayes(cls, data: DataLike, **given: float | Prior | None) -> Posterior[Life]:
        """The posterior, by quadrature. Give each parameter a prior or a known value."""
        known, priors = known_and_priors(cls._domains(), given)
        return GridPosterior(cls, cls._checked_data(data, known), known, priors)

    @property
    def params(self) -> Params:
        return {name: getattr(self, name) for name in self._names}

    def __repr__(self) -> str:
        values = (f"{k}={v:.6g}" if np.ndim(v) == 0 else f"{k}=[…]" for k, v in self.params.items())
        return f"{type(self).__name__}({', '.join(values)})"

    @classmethod
    def _of(cls, params: Lookup) -> Self:
        model = cls.__new__(cls)
        model.__dict__.update({name: np.asarray(v)[()] for name, v in params.items()})
        return model

    def _with(self, params: Lookup) -> Self:
        return self._of(params)

    @classmethod
    def _domains(cls) -> dict[str, Bounds]:
        if not cls._names:
            raise InputError(
                f"{cls.__name__} names no parameter. List each in the class, as in 'shape: float'.",
                f"لا معلمات في {cls.__name__}. اكتب كل معلمة داخل الصنف، مثل 'shape: float'.",
            )
        for name, domain in cls.domains.items():
            one_of("domains", name, cls._names)
            one_of(f"domains[{name!r}]", domain, DOMAINS)
        return {name: cls.domains.get(name, "positive") for name in cls._names}

    def _widened(self) -> Self:
        return self._of({name: np.asarray(v)[..., None] for name, v in self.params.items()})

    def _is_threshold(self, target: str) -> bool:
        return target == self._threshold

    def _targets(self) -> dict[str, bool]:
        fixed = dict.fromkeys((*self._names, *self._derived, "mean"), False)
        return fixed | dict.fromkeys(("reliability", "hazard", "quantile"), True)

    def _domain(self, target: str) -> Bounds:
        return "probability" if target == "reliability" else self.domains.get(target, "positive")

    @np.errstate(all="ignore")
    def _value(self, target: str, t: Times = None) -> Array:
        return np.asarray(
            (self._widened() if t is not None and np.ndim(t) else self)._raw_value(target, t)
        )[()]

    def _raw_value(self, target: str, t: Times) -> Array:
        if t is None:
            return np.asarray(self.mean() if target == "mean" else getattr(self, target))
        match target:
            case "reliability":
                return np.exp(-self.cumulative_hazard(t))
            case "cumulative_hazard":
                return self.cumulative_hazard(t)
            case "hazard":
                return np.exp(self.log_hazard(t))
            case "pdf":
                total = self.cumulative_hazard(t)
                return np.where(total == np.inf, 0.0, np.exp(self.log_hazard(t) - total))
        return self.time_at(-np.log1p(-t))

    def _linked(self, target: str, t: Times) -> tuple[Array, Callable[[Array], Array]]:
        if target == "reliability":
            return np.log(self._value("cumulative_hazard", t)), lambda x: np.exp(-np.exp(x))
        return super()._linked(target, t)

    @np.errstate(all="ignore")
    def _loglik(self, rows: Rows) -> Array:
        model = self._widened()
        exposure = rows.total(model.cumulative_hazard(rows.time))
        return rows.failure_total(model.log_hazard(rows.time)) - exposure

    @classmethod
    def _allows_failure_at_zero(cls, known: Known) -> bool:
        return False

    @classmethod
    def _checked_data(cls, data: DataLike, known: Known) -> LifeData:
        data = as_lifedata(data)
        if not cls._allows_failure_at_zero(known):
            refuse_rows(
                data.failed & (data.time == 0),
                "time",
                data.time,
                f"{cls.__name__} allows no failure at time 0. Record the time more finely, or "
                "count units that were dead on arrival apart.",
                f"لا يسمح {cls.__name__} بفشل عند الزمن 0. سجّل الزمن بدقة أكبر، أو افصل "
                "الوحدات التي وصلت معطلة.",
            )
        if cls._threshold in known:
            name, value = cls._threshold, known[str(cls._threshold)]
            refuse_rows(
                data.failed & (data.time < value),
                "time",
                data.time,
                f"no unit can fail before the known {name}, {value:g}. "
                f"Lower {name} or leave it out.",
                f"لا تفشل وحدة قبل قيمة {name} المعلومة، وهي {value:g}. "
                f"أنقص {name} أو اتركها مجهولة.",
            )
        return data

    @classmethod
    def _fit_type(cls) -> type[Fit]:
        return Fit

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        """Models replace this where the maximum has a formula or needs only one equation."""
        surface = likelihood.surface(
            cls, rows, known, likelihood.best_guess(cls, rows, known)
        ).climbed()
        return surface.estimates(), lambda: surface
