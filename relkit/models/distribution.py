"""A lifetime distribution is its cumulative hazard H(t). Everything else follows from it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar, Self, dataclass_transform

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, refuse_rows
from relkit.data.lifedata import LifeData, Rows, as_lifedata
from relkit.errors import InputError, one_of
from relkit.estimation import likelihood
from relkit.estimation.calls import Named, estimator, explained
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
from relkit.estimation.parameters import (
    DOMAINS,
    Prior,
    checked,
    is_range,
    known_and_priors,
    known_values,
    simplest,
)
from relkit.estimation.posterior import GridPosterior, Posterior
from relkit.estimation.result import BaseModel
from relkit.estimation.searched_fit import SearchedFit
from relkit.language import tr
from relkit.models import declaration, formula_checks, inversion
from relkit.models.formula import is_inside
from relkit.models.printed import Printed
from relkit.models.sampling import run_test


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

    #: Parameters are positive, unless listed: (low, high), "probability", "nonnegative", "real".
    domains: ClassVar[dict[str, Bounds]] = {}
    _names: ClassVar[tuple[str, ...]] = ()
    #: The parameter below which no unit fails, if there is one.
    _threshold: ClassVar[str | None] = None
    _derived: ClassVar[tuple[str, ...]] = ()
    #: What works from typed formulas. The package's own families are `exact`, and need none.
    _printed: ClassVar[Printed | None] = None

    def __init_subclass__(cls, exact: bool = False) -> None:
        cls._names = declaration.declare_parameters(cls, Distribution)
        typed = any(name in vars(cls) for name in (*declaration.FORMULAS, "support"))
        if not exact and (typed or cls._printed or Distribution in cls.__bases__):
            cls._printed = declaration.read_formulas(cls, Distribution)

    def __post_init__(self) -> None:
        for name, domain in self._domains().items():
            self.__dict__[name] = checked(name, getattr(self, name), domain)
        self._check_formulas()

    def cumulative_hazard(self, t: Array) -> Array:
        """H(t) = −ln R(t)."""
        return self._shaped(self._formulas().cumulative_hazard(self.params, t), t)

    def log_hazard(self, t: Array) -> Array:
        """ln h(t)."""
        return self._shaped(self._formulas().log_hazard(self.params, t), t)

    def time_at(self, hazard: Array) -> Array:
        """The time at which the cumulative hazard reaches `hazard`."""
        return self._shaped(inversion.time_at(self._formulas(), self.params, hazard), hazard)

    def reliability(self, t: ArrayLike) -> Value:
        """R(t), the probability of surviving beyond t."""
        return self._answer("reliability", t)

    def hazard(self, t: ArrayLike) -> Value:
        """h(t), the failure rate among the units that reached t."""
        return self._answer("hazard", t)

    def pdf(self, t: ArrayLike) -> Value:
        return self._answer("pdf", t)

    def cdf(self, t: ArrayLike) -> Value:
        return self._answer("cdf", t)

    def quantile(self, q: ArrayLike) -> Value:
        """The time by which a share q of the units has failed."""
        return self._answer("quantile", q)

    def mean(self) -> Value:
        """The mean life."""
        mean = inversion.mean(self, self._formulas().support[1])[()]
        if not np.ndim(mean):
            self._refuse_nan("mean", None, mean)
        return mean

    @explained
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
            solution = cls._maximise(data.rows, fixed)
        if solution is None:
            return SearchedFit(cls, data, fixed)
        estimates, surface = solution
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
        return Named({name: getattr(self, name) for name in self._names})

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
            if not is_range(domain) and not (isinstance(domain, str) and domain in DOMAINS):
                raise InputError(
                    f"domains[{name!r}] is {domain!r}: give two numbers (low, high), low first, "
                    f"or one of {', '.join(map(repr, DOMAINS))}.",
                    f"مجال {name} في domains هو {domain!r}: أعطِ عددين أصغرهما أولًا، "
                    f"أو واحدة من {', '.join(map(repr, DOMAINS))}.",
                )
        return {name: simplest(cls.domains.get(name, "positive")) for name in cls._names}

    @classmethod
    def _label(cls) -> str:
        arabic = getattr(cls, "arabic_name", None)
        return tr(cls.__name__, arabic) if isinstance(arabic, str) else cls.__name__

    def _formulas(self) -> Printed:
        if self._printed is None:
            name = type(self).__name__
            raise InputError(
                f"{name} needs one of the methods cdf, reliability and cumulative_hazard, "
                "as in def cdf(self, t). Add it.",
                f"يحتاج {name} إلى إحدى الدوال cdf أو reliability أو cumulative_hazard. أضفها.",
            )
        # A pdf that is written with the hazard cannot also be where the hazard comes from.
        return replace(self._printed, pdf=None) if is_inside(self) else self._printed

    def _gives(self, formula: str) -> bool:
        return getattr(type(self), formula) is not getattr(Distribution, formula)

    def _faulty(self) -> Array:
        return formula_checks.faulty(self._printed, self) if self._printed else np.array(False)

    def _check_formulas(self) -> None:
        if self._printed:
            others = [name for name in declaration.FORMULAS if self._gives(name)][1:]
            formula_checks.check(self._printed, self, others)

    def _shaped(self, values: Array, t: Array) -> Array:
        return values if np.ndim(t) or any(map(np.ndim, self.params.values())) else values[0]

    def _answer(self, target: str, t: ArrayLike) -> Array:
        if is_inside(self):
            return self._raw_value(target, np.asarray(t))
        times = self._checked_t("quantile" if target == "quantile" else "hazard", t)
        value = self._value(target, times)
        self._refuse_nan(target, times, value)
        return value

    def _refuse_nan(self, target: str, t: Times, value: Array) -> None:
        # The parameters of a failed replicate are NaN, and so are its answers.
        if self._printed and np.isnan(value).any() and np.isfinite(sum(self.params.values())).all():
            raise formula_checks.no_number(self, target, t, value)

    def _widened(self) -> Self:
        return self._of({name: np.asarray(v)[..., None] for name, v in self.params.items()})

    def _is_threshold(self, target: str) -> bool:
        return target == self._threshold

    def _targets(self) -> dict[str, bool]:
        fixed = dict.fromkeys((*self._names, *self._derived, "mean"), False)
        return fixed | dict.fromkeys(("reliability", "hazard", "quantile"), True)

    def _domain(self, target: str) -> Bounds:
        return (
            "probability"
            if target == "reliability"
            else simplest(self.domains.get(target, "positive"))
        )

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
            case "cdf":
                return -np.expm1(-self.cumulative_hazard(t))
            case "pdf" if not self._gives("log_hazard"):
                return np.exp(self._shaped(self._formulas().log_density(self.params, t), t))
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
        if not self._gives("log_hazard"):
            return self._formulas().loglik(model.params, rows)
        exposure = rows.total(model.cumulative_hazard(rows.time))
        return rows.failure_total(model.log_hazard(rows.time)) - exposure

    @classmethod
    def _allows_failure_at_zero(cls, known: Known) -> bool:
        return False

    @classmethod
    def _checked_data(cls, data: DataLike, known: Known) -> LifeData:
        data = as_lifedata(data)
        if cls._printed:
            formula_checks.require_support(cls.__name__, cls._printed, data)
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
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution | None:
        """The maximum, where it has a formula or needs only one equation. None means: search."""
        return None
