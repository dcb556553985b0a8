"""The values that a parameter may take, and how it is marked as known or given a prior."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers
from relkit.errors import InputError, positive_number
from relkit.estimation.contract import Bounds, Known, Value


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


DOMAINS = {
    "positive": Domain(lambda v: v > 0, np.log, np.exp, "above 0", "أكبر من 0"),
    "nonnegative": Domain(lambda v: v >= 0, np.log, np.exp, "of 0 or more", "غير سالب"),
    "probability": Domain(lambda v: (v >= 0) & (v <= 1), logit, expit, "from 0 to 1", "من 0 إلى 1"),
    "real": Domain(np.isfinite, np.asarray, np.asarray, "of either sign", "موجبًا أو سالبًا"),
}


def domain_of(bounds: Bounds) -> Domain:
    return DOMAINS[str(bounds)]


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


@dataclass(frozen=True)
class Gamma:
    """A prior for a positive parameter, with mean shape / rate."""

    shape: float
    rate: float
    domain = "positive"

    def __post_init__(self) -> None:
        positive_number("shape", self.shape), positive_number("rate", self.rate)

    def mean(self) -> float:
        return self.shape / self.rate

    def pdf(self, x: ArrayLike) -> Value:
        from scipy.special import gammaln, xlogy

        y = self.rate * numbers("x", x)
        return (
            self.rate * np.exp(xlogy(self.shape - 1, abs(y)) - y - gammaln(self.shape)) * (y >= 0)
        )

    def _log_free_density(self, x: Array) -> Array:
        return self.shape * x - self.rate * np.exp(x)


@dataclass(frozen=True)
class Beta:
    """A prior for a parameter between 0 and 1, with mean a / (a + b)."""

    a: float
    b: float
    domain = "probability"

    def __post_init__(self) -> None:
        positive_number("a", self.a), positive_number("b", self.b)

    def mean(self) -> float:
        return self.a / (self.a + self.b)

    def pdf(self, x: ArrayLike) -> Value:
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
        if not isinstance(prior, Prior) or prior.domain != domains[name]:
            example = {"positive": "rk.Gamma(2, 1)", "probability": "rk.Beta(1, 1)"}.get(
                str(domains[name])
            )
            if example is None:
                raise InputError(
                    f"No prior here suits {name}. Mark it as known, as in {name}=0.",
                    f"لا يناسب {name} أي توزيع أولي هنا. اجعلها معلومة، مثل {name}=0.",
                )
            raise InputError(
                f"{name} needs a known value or a prior that suits it, as in {name}={example}.",
                f"تحتاج {name} إلى قيمة معلومة أو توزيع أولي يناسبها، مثل {name}={example}.",
            )
        priors[name] = prior
    return known, priors
