"""A time that carries its own slope through a formula, by the chain rule.

A formula given a `Traced` time returns its derivative too, exactly: the density of a cdf stays
accurate where the cdf itself has been rounded to 1.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from relkit.data.checks import Array
from relkit.estimation.contract import Value


def _gamma_density(y: Array, a: Array, x: Array) -> Array:
    from scipy.special import gammaln

    return np.exp((a - 1) * np.log(x) - x - gammaln(a))


def _beta_density(y: Array, a: Array, b: Array, x: Array) -> Array:
    from scipy.special import betaln

    return np.exp((a - 1) * np.log(x) + (b - 1) * np.log1p(-x) - betaln(a, b))


#: For y = function(a, b, …), the derivative with respect to each argument.
DERIVATIVES: dict[str, tuple[Callable[..., Value] | None, ...]] = {
    "add": (lambda y, a, b: 1.0, lambda y, a, b: 1.0),
    "subtract": (lambda y, a, b: 1.0, lambda y, a, b: -1.0),
    "multiply": (lambda y, a, b: b, lambda y, a, b: a),
    "divide": (lambda y, a, b: 1 / b, lambda y, a, b: -y / b),
    "power": (lambda y, a, b: b * y / a, lambda y, a, b: y * np.log(a)),
    "logaddexp": (lambda y, a, b: np.exp(a - y), lambda y, a, b: np.exp(b - y)),
    "negative": (lambda y, a: -1.0,),
    "square": (lambda y, a: 2 * a,),
    "sqrt": (lambda y, a: 0.5 / y,),
    "exp": (lambda y, a: y,),
    "expm1": (lambda y, a: np.exp(a),),
    "log": (lambda y, a: 1 / a,),
    "log1p": (lambda y, a: 1 / (1 + a),),
    "sin": (lambda y, a: np.cos(a),),
    "cos": (lambda y, a: -np.sin(a),),
    "tan": (lambda y, a: 1 + y**2,),
    "arctan": (lambda y, a: 1 / (1 + a**2),),
    "tanh": (lambda y, a: np.cosh(a) ** -2,),
    "erf": (lambda y, a: 2 * np.exp(-(a**2)) / np.sqrt(np.pi),),
    "erfc": (lambda y, a: -2 * np.exp(-(a**2)) / np.sqrt(np.pi),),
    "ndtr": (lambda y, a: np.exp(-(a**2) / 2) / np.sqrt(2 * np.pi),),
    "gammainc": (None, _gamma_density),
    "gammaincc": (None, lambda y, a, x: -_gamma_density(y, a, x)),
    "betainc": (None, None, _beta_density),
}


class Traced(NDArrayOperatorsMixin):
    """A value and its slope. Any function that is not in the table raises TypeError."""

    def __init__(
        self, value: Array, slope: Array, step: str = "", inputs: tuple[Traced | Array, ...] = ()
    ) -> None:
        self.value, self.slope = value, slope
        #: The last step that made this, so that it can be undone without rounding.
        self.step, self.inputs = step, inputs

    def __array__(self, *args: object, **options: object) -> NoReturn:
        raise TypeError("a plain array would lose the slope")

    def __array_ufunc__(
        self, function: np.ufunc, method: str, *inputs: Traced | Array, **options: object
    ) -> Traced:
        step = function.__name__
        if step not in DERIVATIVES or method != "__call__" or options:
            return NotImplemented
        values = [_plain(x) for x in inputs]
        y, terms = function(*values), []
        for x, derivative in zip(inputs, DERIVATIVES[step], strict=True):
            if isinstance(x, Traced):
                if derivative is None:
                    return NotImplemented
                terms.append(derivative(y, *values) * x.slope)
        if step == "subtract" and _is_one(inputs[0]):
            step, y = "one minus", _one_minus(inputs[1], y)
        elif step == "subtract" and _is_one(inputs[1]):
            y = -_one_minus(inputs[0], -y)
        return Traced(y, sum(terms[1:], terms[0]), step, inputs)

    def undo(self, *steps: str) -> Traced | None:
        """What this was before these last steps, if they are the ones that made it."""
        if not steps:
            return self
        before = self.inputs[-1] if self.step == steps[0] else None
        return before.undo(*steps[1:]) if isinstance(before, Traced) else None


def _plain(x: Traced | Array) -> Array:
    return x.value if isinstance(x, Traced) else x


def _is_one(x: object) -> bool:
    return isinstance(x, int | float) and x == 1


def _one_minus(x: Traced | Array, rounded: Array) -> Array:
    """1 − eᵃ and 1 − aᵇ cancel near 0, so there they are worked out again with expm1."""
    if not isinstance(x, Traced) or x.step not in ("exp", "power"):
        return rounded
    small = np.abs(rounded) < 1e-3
    if small.any():
        a, *b = (np.broadcast_to(_plain(part), small.shape)[small] for part in x.inputs)
        rounded[small] = -np.expm1(b[0] * np.log(np.abs(a)) if b else a)
    return rounded
