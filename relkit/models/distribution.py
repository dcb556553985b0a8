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
from relkit.errors import InputError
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
    Prior,
    checked,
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
    """A family of your own: name the parameters, and type one formula as a paper prints it.

    Give `cdf`, `reliability` or `cumulative_hazard`; `pdf` is optional. The class may also set
    support: the first and last possible times; by default (0, np.inf).
    domains: the range of any parameter that is not simply positive, as {"lam": (-1, 1)}.
    arabic_name: what Arabic tables and plots call it.

    لتعريف توزيع جديد: سمِّ معلماته، واكتب دالة التوزيع أو دالة المعولية أو دالة المخاطرة
    التراكمية كما وردت في البحث، فتُشتق منها بقية الدوال والمقدّرات.

    >>> class Kumaraswamy(rk.Distribution):
    ...     a: float
    ...     b: float
    ...     support = (0, 1)
    ...     def cdf(self, t):
    ...         return 1 - (1 - t**self.a) ** self.b
    >>> print(Kumaraswamy(a=2, b=2).reliability([0.5, 1.2]))
    [0.5625 0.    ]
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
        """H(t) = −ln R(t), at the time `t`.

        دالة المخاطرة التراكمية، وهي سالب لوغاريتم دالة المعولية.

        >>> print(rk.Weibull(2, 10).cumulative_hazard(5))
        0.25
        """
        return self._shaped(self._formulas().cumulative_hazard(self.params, t), t)

    def log_hazard(self, t: Array) -> Array:
        """ln h(t), at the time `t`. A family may give its formula, for speed.

        اللوغاريتم الطبيعي لدالة المخاطرة.

        >>> print(rk.Exponential(1).log_hazard(5))
        0.0
        """
        return self._shaped(self._formulas().log_hazard(self.params, t), t)

    def time_at(self, hazard: Array) -> Array:
        """The time at which H reaches `hazard`. A family may give its formula, for speed.

        معكوس دالة المخاطرة التراكمية: الزمن الذي تبلغ عنده قيمة معطاة.

        >>> print(rk.Weibull(2, 10).time_at(0.25))
        5.0
        """
        return self._shaped(inversion.time_at(self._formulas(), self.params, hazard), hazard)

    def reliability(self, t: ArrayLike) -> Value:
        """R(t), the probability of surviving beyond `t`: a time, or a list of times.

        دالة المعولية: احتمال أن تبقى الوحدة عاملة بعد زمن معين.

        >>> print(rk.Weibull(2, 10).reliability([5, 10]).round(3))
        [0.779 0.368]
        """
        return self._answer("reliability", t)

    def hazard(self, t: ArrayLike) -> Value:
        """h(t), the failure rate among the units that reached the time `t`.

        دالة المخاطرة: معدل الفشل الآني للوحدات التي بقيت عاملة حتى زمن معين.

        >>> print(rk.Weibull(2, 10).hazard(5).round(3))
        0.1
        """
        return self._answer("hazard", t)

    def pdf(self, t: ArrayLike) -> Value:
        """f(t), the probability density at the time `t`.

        دالة الكثافة الاحتمالية لزمن الفشل.

        >>> print(rk.Exponential(2).pdf(0))
        2.0
        """
        return self._answer("pdf", t)

    def cdf(self, t: ArrayLike) -> Value:
        """F(t), the probability of failing by the time `t`.

        دالة التوزيع التراكمية: احتمال أن تفشل الوحدة قبل زمن معين.

        >>> print(rk.Weibull(2, 10).cdf(10).round(3))
        0.632
        """
        return self._answer("cdf", t)

    def quantile(self, q: ArrayLike) -> Value:
        """The time by which a share `q` of the units has failed.

        الكمّيم: الزمن الذي تكون قد فشلت عنده نسبة معينة من الوحدات.

        >>> print(rk.Weibull(2, 10).quantile(0.5).round(3))
        8.326
        """
        return self._answer("quantile", q)

    def mean(self) -> Value:
        """The mean life, which a heavy tail can make infinite.

        متوسط العمر، أي القيمة المتوقعة لزمن الفشل.

        >>> print(rk.Exponential(0.25).mean())
        4.0
        """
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
        """Simulate a test of `n` units.

        r, stop: end it at failure number r (Type II), or at the time stop (Type I).
        reps: the number of samples, for a batch.
        seed: a whole number, to draw the same sample again.

        تولّد عينة عشوائية من التوزيع، تامة أو مراقبة من النوع الأول أو الثاني.

        >>> data = rk.Weibull(2, 10).sample(20, r=8, seed=1)
        >>> data.n, data.r
        (20, 8)
        """
        return run_test(self, n, r, stop, reps, seed)

    def loglik(self, data: DataLike) -> Value:
        """The log-likelihood of `data`: Σ ln h over the failures − Σ H over all units.

        لوغاريتم دالة الإمكان للبيانات عند قيم هذه المعلمات.

        >>> rk.Exponential(1).loglik([1, 2, 3])
        -6.0
        """
        data = as_lifedata(data)
        value = self._loglik(data.rows)
        return value if data.reps or any(map(np.ndim, self.params.values())) else float(value[0])

    @classmethod
    @estimator
    def mle(cls, data: DataLike, **known: float | None) -> Fit[Self]:
        """Maximum likelihood, under any right censoring.

        data: a LifeData, or a list of failure times.
        known: a number for each parameter that is not to be estimated, as in shape=2.

        تقدّر المعلمات بطريقة الإمكان الأعظم، من بيانات تامة أو مراقبة من اليمين.

        >>> rk.Exponential.mle(rk.LifeData([1, 3, 4], failed=[1, 1, 0])).params
        {'rate': 0.25}
        """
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
        """The posterior of one or two parameters, by quadrature.

        data: a LifeData, or a list of failure times.
        given: for each parameter, a prior or a known value.

        تحسب التوزيع اللاحق بالتكامل العددي، بعد إعطاء كل معلمة توزيعًا أوليًا أو قيمة معلومة.

        >>> round(rk.Exponential.bayes([1, 2, 6], rate=rk.Gamma(2, 1)).params["rate"], 3)
        0.5
        """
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
        return declaration.read_domains(cls, cls.domains)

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

    @property
    def _further_formulas(self) -> list[str]:
        return [name for name in declaration.FORMULAS if self._gives(name)][1:]

    def _faulty(self) -> Array:
        if not self._printed:
            return np.array(False)
        return formula_checks.faulty(self._printed, self, self._further_formulas)

    def _check_formulas(self) -> None:
        if self._printed:
            formula_checks.check(self._printed, self, self._further_formulas)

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
        if target == "reliability":
            return "probability"
        return simplest(self.domains.get(target, "positive"))

    @np.errstate(all="ignore")
    def _value(self, target: str, t: Times = None) -> Array:
        model = self._widened() if t is not None and np.ndim(t) else self
        return np.asarray(model._raw_value(target, t))[()]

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
