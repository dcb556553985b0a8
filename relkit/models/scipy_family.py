"""A family made from one of SciPy's continuous distributions."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.estimation.contract import Bounds
from relkit.estimation.parameters import domain_of
from relkit.models.declaration import TAKEN_NAMES
from relkit.models.distribution import Distribution

if TYPE_CHECKING:
    from scipy.stats import rv_continuous


def from_scipy(distribution: rv_continuous, arabic_name: str | None = None) -> type[Distribution]:
    """A family with the shapes and the `scale` of a SciPy distribution; its loc is 0.

    distribution: a continuous one on (0, ∞), without brackets, such as scipy.stats.burr12.
    arabic_name: what Arabic tables and plots call it.

    تحوّل توزيعًا مستمرًا من مكتبة SciPy إلى عائلة توزيعات، معلماتها معلمات الشكل ومعلمة القياس.

    >>> from scipy import stats
    >>> Burr = rk.from_scipy(stats.burr12)
    >>> print(Burr(c=2, d=1, scale=10).reliability(10))
    0.5
    """
    from scipy.stats import rv_continuous

    if not isinstance(distribution, rv_continuous):
        raise InputError(
            "Give a continuous SciPy distribution without brackets, as in "
            "rk.from_scipy(scipy.stats.burr12). Its values go to the family that comes back.",
            "أعطِ توزيعًا مستمرًا من SciPy بلا أقواس، مثل scipy.stats.burr12، ثم أعطِ قيم المعلمات "
            "للعائلة الناتجة.",
        )
    domains = _shapes(distribution)
    _require_lifetimes(distribution, domains)

    def call(function: str, model: Distribution, t: Array) -> Array:
        *shapes, scale = model.params.values()
        return getattr(distribution, function)(t, *shapes, scale=scale)

    def cumulative_hazard(self: Distribution, t: Array) -> Array:
        cdf = call("cdf", self, t)  # many of SciPy's logsf are rounded where F is small
        return np.where(cdf < 1e-3, -np.log1p(-cdf), -call("logsf", self, t))

    members = {
        "__annotations__": dict.fromkeys([*domains, "scale"], float),
        "__doc__": f"SciPy's {distribution.name}, with loc = 0.",
        "domains": domains,
        "arabic_name": arabic_name,
        "cumulative_hazard": cumulative_hazard,
        "pdf": lambda self, t: call("pdf", self, t),
        "support": (0, np.inf),
    }
    return type(str(distribution.name), (Distribution,), members)


def _shapes(distribution: rv_continuous) -> dict[str, Bounds]:
    names = distribution.shapes.replace(",", " ").split() if distribution.shapes else []
    domains: dict[str, Bounds] = dict.fromkeys(names, "positive")
    # SciPy has no public account of the values that a shape may take.
    for shape in getattr(distribution, "_shape_info", list)():
        if shape.integrality:
            raise InputError(
                f"The shape {shape.name} of {distribution.name} is a whole number, which the "
                "search cannot estimate. Choose a family whose shapes vary continuously.",
                f"معلمة الشكل {shape.name} في {distribution.name} عدد صحيح، فلا يستطيع البحث "
                "تقديرها. اختر توزيعًا معلماته مستمرة.",
            )
        low, high = map(float, getattr(shape, "endpoints", shape.domain))
        if high < np.inf or abs(low) > 1e-300:
            domains[shape.name] = "real" if -low == high == np.inf else (low, high)
    return {name + "_" * (name in TAKEN_NAMES): bounds for name, bounds in domains.items()}


def _require_lifetimes(distribution: rv_continuous, domains: dict[str, Bounds]) -> None:
    for shapes in product(*(domain_of(d).back(np.array([-1.1, 0.9])) for d in domains.values())):
        low, high = distribution.support(*shapes)
        if low < 0:
            raise InputError(
                f"{distribution.name} allows negative values, so it is no lifetime distribution. "
                "Choose one that starts at 0, such as lognorm, fisk or gamma.",
                f"يسمح {distribution.name} بقيم سالبة، فليس توزيعًا للأعمار. اختر توزيعًا يبدأ من "
                "الصفر، مثل lognorm أو fisk أو gamma.",
            )
        if low > 0 or high < np.inf:
            raise InputError(
                f"The support of {distribution.name} depends on its parameters, which gives the "
                "likelihood a cliff. Write an rk.Distribution with fixed ends, such as "
                f"support = (0, 1), whose cdf calls scipy.stats.{distribution.name}.cdf.",
                f"يعتمد مجال الزمن في {distribution.name} على معلماته، فتنقطع دالة الإمكان. اكتب "
                "صنفًا من rk.Distribution حدّا support فيه ثابتان، واستدعِ فيه دالة cdf من SciPy.",
            )
