"""Helpers for a course on estimating reliability. Use it as `import relkit as rk`."""

from importlib import import_module
from typing import Any

from relkit.data.datasets import dataset
from relkit.data.lifedata import LifeData
from relkit.data.published import published
from relkit.errors import ExtrapolationWarning, InputError
from relkit.estimation.parameters import Beta, Gamma
from relkit.language import tr
from relkit.methods.accelerated import accelerated
from relkit.methods.accelerated_model import AcceleratedLife
from relkit.methods.cascade import Cascade
from relkit.methods.ranking import rank
from relkit.methods.study.compare import compare
from relkit.models.distribution import Distribution
from relkit.models.exponential import Exponential
from relkit.models.generalized_exponential import GeneralizedExponential
from relkit.models.half_logistic import HalfLogistic
from relkit.models.mixture_hazard import MixtureHazard
from relkit.models.pareto import Pareto
from relkit.models.scipy_family import from_scipy
from relkit.models.weibull import Weibull
from relkit.preferences import set_language
from relkit.version import __version__

# These need matplotlib, pandas or Jupyter, so they load on first use.
_LAZY = {
    "read": "relkit.files.reading.reader",
    "Panel": "relkit.display.figures",
    "figure": "relkit.display.figures",
    "Slider": "relkit.display.sliders",
    "explore": "relkit.display.sliders",
    "show": "relkit.display.report",
    "table": "relkit.display.tables",
}

__all__ = [
    "AcceleratedLife",
    "Beta",
    "Cascade",
    "Distribution",
    "Exponential",
    "ExtrapolationWarning",
    "Gamma",
    "GeneralizedExponential",
    "HalfLogistic",
    "InputError",
    "LifeData",
    "MixtureHazard",
    "Pareto",
    "Weibull",
    "__version__",
    "accelerated",
    "compare",
    "dataset",
    "from_scipy",
    "published",
    "rank",
    "set_language",
    "tr",
]
__all__ += list(_LAZY)


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'relkit' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
