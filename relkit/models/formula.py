"""Call a formula that a student typed: with a traced time, with arrays, or a number at a time."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Life, Lookup
from relkit.estimation.parameters import domain_of
from relkit.models.traced import Traced

HAZARD, RELIABILITY, CDF = KINDS = ("cumulative_hazard", "reliability", "cdf")
HARMLESS = {"add", "multiply", "divide", "power", "square", "sqrt", "exp", "expm1", "log1p"}


class Reading(NamedTuple):
    """H, R or F, as `kind` says, and its slope along ln t where that is known."""

    kind: str
    value: Array
    slope: Array | None


def is_inside(model: Life) -> bool:
    """Inside a formula, `self.cdf(t)` means the cdf as it was typed, with no checks."""
    return "inside a formula" in vars(model)


def _steps(x: object) -> set[str]:
    if not isinstance(x, Traced) or not x.inputs:
        return set()
    return {x.step}.union(*map(_steps, x.inputs))


@dataclass
class Formula:
    """The method called `name` of a family."""

    family: type[Life]
    name: str

    def _method(self, params: Lookup) -> Callable[[object], object]:
        model = self.family._of(params)
        vars(model)["inside a formula"] = True
        return getattr(model, self.name)

    def _trial(self, t: Array | Traced) -> Array | Traced | None:
        """The answer for two models at three times each; None if it takes no such arguments."""
        domains = self.family._domains().items()
        params = {
            name: domain_of(bounds).back(np.array([[0.1], [0.2]])) for name, bounds in domains
        }
        with suppress(Exception):
            answer = self._method(params)(t)
            answer = answer if isinstance(answer, Traced) else np.asarray(answer)
            if np.shape(answer.value if isinstance(answer, Traced) else answer) == (2, 3):
                return answer
        return None

    @cached_property
    def takes_arrays(self) -> bool:
        return self._trial(np.full((2, 3), 0.5)) is not None

    @cached_property
    def _trace(self) -> Array | Traced | None:
        return self._trial(Traced(np.full((2, 3), 0.5), np.ones((2, 3))))

    @property
    def is_traceable(self) -> bool:
        return self._trace is not None

    @cached_property
    def keeps_digits(self) -> bool:
        """A cumulative hazard with no subtraction or plain logarithm has no tail to recover."""
        return self.name == HAZARD and self.is_traceable and _steps(self._trace) <= HARMLESS

    def __call__(self, params: Lookup, t: Array) -> Array:
        if self.takes_arrays:
            with suppress(ValueError):  # from a check of its own, on a value that a solver tried
                return np.asarray(self._method(params)(t), float)
        return np.vectorize(self._at_one_time, [float])(t, **params)

    def _at_one_time(self, t: float, /, **params: float) -> object:
        """For a formula with `if` or `math.exp` in it."""
        try:
            return self._method(params)(np.float64(t))
        except (ArithmeticError, ValueError):
            return np.nan

    def read(self, params: Lookup, t: Array) -> Reading:
        """Leave out the formula's last steps where they only throw digits away."""
        x = self._method(params)(Traced(t, t)) if self.is_traceable else self(params, t)
        kind = self.name
        if not isinstance(x, Traced):
            return Reading(kind, np.asarray(x), None)
        while True:
            if kind != HAZARD and (before := x.undo("one minus")):
                kind, x = RELIABILITY if kind == CDF else CDF, before
            elif kind == HAZARD and (before := x.undo("negative", "log")):
                kind, x = RELIABILITY, before
            elif kind == HAZARD and (before := x.undo("negative", "log1p", "negative")):
                kind, x = CDF, before
            elif kind == RELIABILITY and (before := x.undo("exp")):
                return Reading(HAZARD, -before.value, -before.slope)
            else:
                return Reading(kind, x.value, x.slope)
