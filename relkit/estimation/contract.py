"""What models, fits and the study may ask of each other.

The names start with an underscore because a student's family may use any plain name for a
parameter or a method. No other underscore member is used from outside its own class or file.
"""

from collections.abc import Callable, Mapping
from typing import ClassVar, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData, Rows
from relkit.errors import InputError

Value = float | Array  # one number, or one for each replicate
Params = dict[str, Value]
Known = dict[str, float]
Lookup = Mapping[str, Value]  # either of those two, to read from
Bounds = str | tuple[float, float]  # an entry of `domains`
Times = Array | None  # None for a target that does not depend on time
Which = slice | Array  # some of the replicates
Pair = tuple[LifeData, LifeData]  # strengths and stresses
Data = LifeData | Pair
DataLike = LifeData | ArrayLike
Seed = int | np.random.Generator | np.random.SeedSequence | None
Words = tuple[str, str]  # English, Arabic

#: LifeData from arrays that the package made itself, and need not check.
unchecked_data = LifeData._trusted


class Model(Protocol):
    """A distribution, an accelerated test or a system, with values for its parameters.

    Estimators aim at its *targets*: parameters, and quantities that follow from them.
    """

    @property
    def params(self) -> Params: ...

    @property
    def loglik(self) -> Callable[..., Value]: ...

    def sample(
        self,
        n: int,
        *,
        r: int | None = None,
        stop: float | None = None,
        reps: int | None = None,
        seed: Seed = None,
    ) -> Data: ...

    def _targets(self) -> dict[str, bool]:
        """Each target's name, and whether it is a function of t."""

    def _checked_t(self, target: str, t: ArrayLike | None) -> Times:
        """Refuse an unknown target, or times that do not suit it."""

    def _value(self, target: str, t: Times = None) -> Array:
        """The target. A list of times adds a last axis to the parameters' own."""

    def _raw_value(self, target: str, t: Times) -> Array:
        """The same, where t already broadcasts against the parameters."""

    def _domain(self, target: str) -> Bounds:
        """The values that the target may take."""

    def _linked(self, target: str, t: Times) -> tuple[Array, Callable[[Array], Array]]:
        """The target on a scale with no bounds, and the way back."""

    def _is_threshold(self, target: str) -> bool:
        """Whether this is the parameter below which no unit fails."""

    def _refuse_nan(self, target: str, t: Times, value: Array) -> None:
        """Say why this value of the target is NaN, if it is and a typed formula is the cause."""

    def _caution(self, fitted: object) -> Words | None:
        """What a study of this model must say about an estimator that fitted that one."""

    def _with(self, params: Lookup) -> "Model":
        """A model like this one, with other values."""

    def _answerer(self, result: object, target: str) -> object:
        """In a study of this model, the part of an estimator's result that holds the target."""


class Life(Model, Protocol):
    """A lifetime distribution. Its class, `type[Life]`, is a family."""

    _names: ClassVar[tuple[str, ...]]

    def sample(
        self,
        n: int,
        *,
        r: int | None = None,
        stop: float | None = None,
        reps: int | None = None,
        seed: Seed = None,
    ) -> LifeData: ...

    def cumulative_hazard(self, t: Array) -> Array: ...

    def time_at(self, hazard: Array) -> Array: ...

    @classmethod
    def _of(cls, params: Lookup) -> Self:
        """Build without checks: solvers try any value, and a failed replicate is NaN."""

    @classmethod
    def _domains(cls) -> dict[str, Bounds]:
        """The values that each parameter may take."""

    @classmethod
    def _checked_data(cls, data: DataLike, known: Known) -> LifeData:
        """Refuse, by row, times that this family cannot have given."""

    @classmethod
    def _label(cls) -> str:
        """The family's name, in the learner's language if it has an Arabic one."""

    def _faulty(self) -> Array:
        """For each set of parameters, whether the formula falls or leaves [0, 1]."""

    def _check_formulas(self) -> None:
        """Refuse formulas that are no distribution, or that disagree with each other."""

    def _widened(self) -> Self:
        """Each parameter with one more axis, to meet a list of times."""

    def _loglik(self, rows: Rows) -> Array:
        """The log-likelihood of each replicate."""


class Estimates(Protocol):
    """A fit or a posterior. Every array has a leading axis of replicates, even for one sample."""

    known: Known
    #: Whether a second run on the same data gives other numbers, as a sampler does.
    _random: ClassVar[bool]

    @property
    def _template(self) -> Model:
        """A model of the fitted kind, which knows the targets."""

    @property
    def _build(self) -> Callable[[Lookup], Model]: ...

    @property
    def _samples(self) -> tuple[LifeData, ...]: ...

    @property
    def _is_batch(self) -> bool: ...

    def _estimate(self, target: str, t: Times) -> Array:
        """NaN for a replicate with no estimate."""

    def _failures(self) -> list[tuple[InputError, int]]:
        """Why replicates have no estimate, and how many for each cause."""

    def _se(self, target: str) -> Array: ...

    def _has_interval(self, target: str, method: str | None = None) -> bool: ...

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        """The ends, as (2, replicates[, times])."""


class PriorDensity(Protocol):
    def mean(self) -> float: ...

    def _log_free_density(self, x: Array) -> Array:
        """ln of the density, up to a constant, on the parameter's scale with no bounds."""
