"""Read a family's class: its parameters, its support, and which formulas it gives."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import ClassVar

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError, one_of
from relkit.estimation.calls import explained_class
from relkit.estimation.contract import Bounds, Life
from relkit.estimation.parameters import DOMAINS, is_range, simplest
from relkit.models.formula import HAZARD, KINDS, Formula, is_inside
from relkit.models.printed import Printed

FORMULAS = (*KINDS, "pdf", "log_hazard", "time_at")
TAKEN_NAMES = {"data", "n", "r", "t", "i", "stop", "true", "target"}


def declare_parameters(family: type, base: type) -> tuple[str, ...]:
    """Make the annotated names the arguments of the class, and return them."""
    annotations = inspect.get_annotations(family)
    for name in annotations:
        if name in TAKEN_NAMES or (hasattr(base, name) and name != "domains"):
            raise InputError(
                f"A parameter cannot be called {name!r}: relkit uses that name. Rename it.",
                f"لا يمكن تسمية معلمة {name!r} لأن relkit يستعمل هذا الاسم. غيّر اسمها.",
            )
    for name in annotations.keys() & {"support", "domains", "arabic_name"}:
        if isinstance(vars(family).get(name), tuple | list | dict | str):
            family.__annotations__[name] = ClassVar
    explained_class(dataclass(family, frozen=True, repr=False))
    return tuple(inspect.signature(family).parameters)


def read_domains(family: type[Life], domains: Mapping[str, Bounds]) -> dict[str, Bounds]:
    if not family._names:
        raise InputError(
            f"{family.__name__} names no parameter. List each in the class, as in 'shape: float'.",
            f"لا معلمات في {family.__name__}. اكتب كل معلمة داخل الصنف، مثل 'shape: float'.",
        )
    for name, domain in domains.items():
        one_of("domains", name, family._names)
        if not is_range(domain) and not (isinstance(domain, str) and domain in DOMAINS):
            raise InputError(
                f"domains[{name!r}] is {domain!r}: give two numbers (low, high), low first, "
                f"or one of {', '.join(map(repr, DOMAINS))}.",
                f"مجال {name} في domains هو {domain!r}: أعطِ عددين أصغرهما أولًا، "
                f"أو واحدة من {', '.join(map(repr, DOMAINS))}.",
            )
    return {name: simplest(domains.get(name, "positive")) for name in family._names}


def read_formulas(family: type[Life], base: type) -> Printed | None:
    """Everything follows from the first of `FORMULAS` that the class gives."""
    given = [name for name in FORMULAS if getattr(family, name) is not getattr(base, name)]
    if not given or given[0] not in KINDS:
        return None
    support = _support(family, given[0])
    # Beside a cumulative hazard with no support, a class's own pdf and cdf stay as they are.
    guarded = [HAZARD] if given[0] == HAZARD and support is None else given
    for name in set(guarded) & {*KINDS, "pdf"}:
        setattr(family, name, _guarded(getattr(family, name), getattr(base, name)))
    pdf = Formula(family, "pdf") if "pdf" in guarded else None
    return Printed(Formula(family, given[0]), pdf, support or (0.0, np.inf))


def _guarded(typed: Callable[..., Array], safe: Callable[..., Array]) -> Callable[..., Array]:
    """From outside, the method behaves as that of any family does."""

    @wraps(typed)
    def method(self: Life, /, *args: Array, **named: Array) -> Array:
        if is_inside(self) or len(args) + len(named) != 1:
            return typed(self, *args, **named)
        return safe(self, *args, *named.values())

    return method


def _support(family: type[Life], first: str) -> tuple[float, float] | None:
    support = None if "support" in family._names else getattr(family, "support", None)
    if is_range(support) and support[0] >= 0:
        return float(support[0]), float(support[1])
    named = isinstance(support, tuple | list) and any(end in family._names for end in support)
    # A cumulative hazard can be 0 before its lifetimes begin, and may use this name as it likes.
    if support is None or (first == HAZARD and not named):
        return None
    if named or callable(support) or isinstance(support, property):
        raise InputError(
            f"The support of {family.__name__} depends on its parameters. The likelihood then has "
            "a cliff, where neither the search nor its intervals hold. Fix that end as a number, "
            "as in support = (2, np.inf), or use rk.Pareto or rk.HalfLogistic.",
            f"يعتمد مجال الزمن في {family.__name__} على معلماته، فتنقطع دالة الإمكان ولا يصح البحث "
            "عن نهايتها العظمى ولا فتراتها. اجعل حدّي support عددين ثابتين، أو استعمل توزيع باريتو "
            "أو التوزيع نصف اللوجستي.",
        )
    raise InputError(
        f"support is {support!r}: give the first and last possible times, from 0 up, as in "
        "support = (0, 1) or (1, np.inf).",
        f"قيمة support هي {support!r}: أعطِ أصغر زمن ممكن ثم أكبر زمن ممكن، وكلاهما غير سالب.",
    )
