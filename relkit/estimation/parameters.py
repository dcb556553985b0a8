"""The values that a parameter may take, and how it is marked as known or given a prior."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import NamedTuple, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers
from relkit.errors import InputError, positive_number
from relkit.estimation.calls import explained_class
from relkit.estimation.contract import Bounds, Known, Value
from relkit.language import END, LTR


def expit(x: Value) -> Array:
    return np.exp(-np.logaddexp(0, -x))


def logit(p: Value) -> Array:
    return np.log(p) - np.log1p(-p)


class Domain(NamedTuple):
    """`free` maps the allowed values onto the whole line, where solvers and intervals work."""

    allows: Callable[[Array], Array]
    free: Callable[[Value], Array]
    back: Callable[[Value], Array]
    english: str
    arabic: str
    #: The ends of the line that stand for allowed values, where an estimate may come to rest.
    closed: tuple[float, ...] = ()


DOMAINS = {
    "positive": Domain(lambda v: v > 0, np.log, np.exp, "above 0", "أكبر من 0"),
    "nonnegative": Domain(lambda v: v >= 0, np.log, np.exp, "of 0 or more", "غير سالب", (-np.inf,)),
    "probability": Domain(
        lambda v: (v >= 0) & (v <= 1), logit, expit, "from 0 to 1", "من 0 إلى 1", (-np.inf, np.inf)
    ),
    "real": Domain(np.isfinite, np.asarray, np.asarray, "of either sign", "موجبًا أو سالبًا"),
}


def is_range(ends: object) -> TypeGuard[tuple[float, float]]:
    pair = isinstance(ends, tuple | list) and [float(e) for e in ends if isinstance(e, Real)]
    return bool(pair and len(pair) == 2 == np.size(np.array(ends, object)) and pair[0] < pair[1])


def simplest(bounds: Bounds) -> Bounds:
    """A range's name, if it has one."""
    if isinstance(bounds, str):
        return bounds
    ends = float(bounds[0]), float(bounds[1])
    names: dict[tuple[float, float], str] = {
        (0, 1): "probability",
        (0, np.inf): "nonnegative",
        (-np.inf, np.inf): "real",
    }
    return names.get(ends, ends)


@cache
def domain_of(bounds: Bounds) -> Domain:
    """A range includes its finite ends."""
    bounds = simplest(bounds)
    if isinstance(bounds, str):
        return DOMAINS[bounds]
    low, high = bounds

    def free(v: Value) -> Array:
        above, below = (np.log(gap) for gap in (v - low, high - v))
        return above if high == np.inf else -below if low == -np.inf else above - below

    def back(x: Value) -> Array:
        if np.isinf(high - low):
            return low + np.exp(x) if high == np.inf else high - np.exp(-x)
        return np.where(x > 0, high - (high - low) * expit(-x), low + (high - low) * expit(x))[()]

    english = f"from {low:g} to {high:g}"
    arabic = f"من {LTR}{low:g}{END} إلى {LTR}{high:g}{END}"
    closed = tuple(x for x, end in ((-np.inf, low), (np.inf, high)) if np.isfinite(end))
    return Domain(lambda v: (v >= low) & (v <= high), free, back, english, arabic, closed)


def checked(name: str, value: object, domain: Bounds = "positive") -> Array:
    """A parameter's value, or an array of them."""
    allowed = domain_of(domain)
    try:
        array = numbers(name, value)
    except InputError:
        array = np.array(np.nan)
    if not (np.isfinite(array) & allowed.allows(array)).all():
        raise InputError(
            f"{name} is {value}: give a finite number {allowed.english}.",
            f"قيمة {name} هي {value}: أعطِ عددًا منتهيًا {allowed.arabic}.",
        )
    return array[()]


@explained_class
@dataclass(frozen=True)
class Gamma:
    """A prior for a positive parameter, with mean `shape` / `rate`.

    توزيع كاما، ويُستعمل توزيعًا أوليًا لمعلمة موجبة.

    >>> rk.Gamma(shape=3, rate=2).mean()
    1.5
    """

    shape: float
    rate: float
    domain = "positive"

    def __post_init__(self) -> None:
        positive_number("shape", self.shape), positive_number("rate", self.rate)

    def mean(self) -> float:
        """shape / rate.

        متوسط التوزيع الأولي: معلمة الشكل مقسومة على المعدل.

        >>> rk.Gamma(3, 2).mean()
        1.5
        """
        return self.shape / self.rate

    def pdf(self, x: ArrayLike) -> Value:
        """The prior density at `x`, a number or a list.

        دالة الكثافة الاحتمالية للتوزيع الأولي.

        >>> print(rk.Gamma(2, 1).pdf(1).round(3))
        0.368
        """
        from scipy.special import gammaln, xlogy

        y = self.rate * numbers("x", x)
        return (
            self.rate * np.exp(xlogy(self.shape - 1, abs(y)) - y - gammaln(self.shape)) * (y >= 0)
        )

    def _log_free_density(self, x: Array) -> Array:
        return self.shape * x - self.rate * np.exp(x)


@explained_class
@dataclass(frozen=True)
class Beta:
    """A prior for a parameter between 0 and 1, with mean `a` / (`a` + `b`).

    For a parameter between two other bounds, it is stretched over that range.

    توزيع بيتا، ويُستعمل توزيعًا أوليًا لمعلمة محصورة بين حدين.

    >>> rk.Beta(a=1, b=3).mean()
    0.25
    """

    a: float
    b: float
    domain = "probability"

    def __post_init__(self) -> None:
        positive_number("a", self.a), positive_number("b", self.b)

    def mean(self) -> float:
        """a / (a + b), before any stretching.

        متوسط التوزيع الأولي على الفترة من الصفر إلى الواحد.

        >>> rk.Beta(1, 3).mean()
        0.25
        """
        return self.a / (self.a + self.b)

    def pdf(self, x: ArrayLike) -> Value:
        """The prior density at `x`, from 0 to 1.

        دالة الكثافة الاحتمالية للتوزيع الأولي.

        >>> print(rk.Beta(2, 2).pdf(0.5).round(3))
        1.5
        """
        from scipy.special import betaln, xlog1py, xlogy

        x = numbers("x", x)
        p = x.clip(0, 1)
        log = xlogy(self.a - 1, p) + xlog1py(self.b - 1, -p) - betaln(self.a, self.b)
        return np.where(x == p, np.exp(log), 0.0)[()]

    def _log_free_density(self, x: Array) -> Array:
        return -self.a * np.logaddexp(0, -x) - self.b * np.logaddexp(0, x)


Prior = Gamma | Beta


def known_values(domains: Mapping[str, Bounds], given: Mapping[str, object]) -> Known:
    """The parameters that a caller fixed with a number. None leaves one unknown."""
    known = {}
    for name, value in given.items():
        if name not in domains:
            raise InputError(
                f"This model has no parameter {name!r}. Its parameters: {', '.join(domains)}.",
                f"ليس في هذا النموذج معلمة اسمها {name!r}. معلماته: {', '.join(domains)}.",
            )
        if isinstance(value, Prior) or np.ndim(np.asarray(value)):
            raise InputError(
                f"{name} must be one number here, which marks it as known. Priors go to bayes().",
                f"يجب أن تكون {name} هنا عددًا واحدًا يجعلها معلومة. "
                "أما التوزيع الأولي فمكانه bayes().",
            )
        if value is not None:
            known[name] = float(checked(name, value, domains[name]))
    if len(known) == len(domains):
        raise InputError(
            "Every parameter is marked as known, so nothing is left to estimate. Free one.",
            "كل المعلمات معلومة، فلم يبقَ ما يُقدَّر. اترك واحدة منها مجهولة.",
        )
    return known


def known_and_priors(
    domains: Mapping[str, Bounds], given: Mapping[str, object]
) -> tuple[Known, dict[str, Prior]]:
    """For Bayes: each parameter needs a number or a prior."""
    known = known_values(
        domains, {k: None if isinstance(v, Prior) else v for k, v in given.items()}
    )
    priors = {}
    for name in (name for name in domains if name not in known):
        prior = given.get(name)
        bounds = domains[name]
        suited = "probability" if len(domain_of(bounds).closed) == 2 else bounds
        if not isinstance(prior, Prior) or prior.domain != suited:
            example = {"positive": "rk.Gamma(2, 1)", "probability": "rk.Beta(1, 1)"}.get(
                str(suited)
            )
            if example is None:
                raise InputError(
                    f"No prior here suits {name}. Mark it as known, as in {name}=0. In a family "
                    "of your own, a parameter with two bounds in domains takes a Beta prior.",
                    f"لا يناسب {name} أي توزيع أولي هنا. اجعلها معلومة، مثل {name}=0. وإن كان "
                    "التوزيع من كتابتك فحدّد لها حدّين في domains لتقبل توزيع بيتا الأولي.",
                )
            raise InputError(
                f"{name} needs a known value or a prior that suits it, as in {name}={example}.",
                f"تحتاج {name} إلى قيمة معلومة أو توزيع أولي يناسبها، مثل {name}={example}.",
            )
        priors[name] = prior
    return known, priors
