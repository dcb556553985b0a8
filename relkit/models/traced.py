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

#: Within this distance of 1, a number has lost digits that matter.
NEAR = 1e-4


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
        y = function(*map(_plain, inputs))
        if step in ("power", "log"):
            y = _power_or_log(y, *inputs)
        slope = _slope_of_share(*inputs) if step == "divide" else None
        if slope is None:
            slope = _chain_rule(step, y, inputs)
        if step == "subtract" and _is_one(inputs[0]):
            step, y = "one minus", _one_minus(inputs[1], y)
        elif step == "subtract" and _is_one(inputs[1]):
            y = -_one_minus(inputs[0], -y)
        elif step == "add" and any(map(_is_one, inputs)):
            step, inputs = "one plus", inputs if _is_one(inputs[0]) else inputs[::-1]
        return Traced(y, slope, step, inputs)

    def undo(self, *steps: str) -> Traced | None:
        """What this was before these last steps, if they are the ones that made it."""
        if not steps:
            return self
        before = self.inputs[-1] if self.step == steps[0] else None
        return before.undo(*steps[1:]) if isinstance(before, Traced) else None


def _chain_rule(step: str, y: Array, inputs: tuple[Traced | Array, ...]) -> Array:
    terms = []
    for x, derivative in zip(inputs, DERIVATIVES[step], strict=True):
        if isinstance(x, Traced):
            if derivative is None:
                raise TypeError(f"{step} has no slope here")
            factor = derivative(y, *map(_plain, inputs))
            terms.append(x.slope if _is_one(factor) else factor * x.slope)
    return sum(terms[1:], terms[0])


def _plain(x: Traced | Array) -> Array:
    return x.value if isinstance(x, Traced) else x


def _is_one(x: object) -> bool:
    return isinstance(x, int | float) and x == 1


def _slope_of_share(part: Traced | Array, whole: Traced | Array) -> Array | None:
    """For u/(c + u) the two terms of the quotient rule cancel once u is large."""
    if isinstance(part, Traced) and isinstance(whole, Traced) and whole.step in ("add", "one plus"):
        for u, c in (whole.inputs, whole.inputs[::-1]):
            if not isinstance(c, Traced) and not (np.abs(_plain(u) - part.value) > 0).any():
                return part.slope / whole.value * (c / whole.value)
    return None


def _power_or_log(y: Array, base: Traced | Array, *power: Traced | Array) -> Array:
    """1 ± u drops the digits of a small u, so these are worked out again from u itself."""
    if isinstance(base, Traced) and base.step in ("one plus", "one minus"):
        u = _plain(base.inputs[1])
        if not np.min(u, initial=1) > NEAR and (near := np.abs(u + 0 * y) < NEAR).any():
            log = _exact_log(base, near)
            y[near] = np.exp(_at(power[0], near) * log) if power else log
    return y


def _one_minus(x: Traced | Array, y: Array) -> Array:
    """1 − x cancels where x is near 1, so there it is worked out again from ln x."""
    made = isinstance(x, Traced) and x.step in ("exp", "power", "one plus", "one minus")
    if made and (near := np.abs(y) < NEAR).any():
        y[near] = -np.expm1(_exact_log(x, near))
    return y


def _exact_log(x: Traced | Array, chosen: Array) -> Array:
    """ln |x| at the chosen places, from what x was made of."""
    value = _at(x, chosen)
    match x:
        case Traced(step="exp", inputs=(a,)):
            return _at(a, chosen)
        case Traced(step="power", inputs=(a, b)):
            return _at(b, chosen) * _exact_log(a, chosen)
        case Traced(step="one plus" | "one minus" as step, inputs=(_, u)):
            log = np.log1p(_at(u, chosen) * (1 if step == "one plus" else -1))
            return np.where(value > 0.5, log, np.log(np.abs(value)))
    return np.log(np.abs(value))


def _at(x: Traced | Array, chosen: Array) -> Array:
    return np.broadcast_to(_plain(x), chosen.shape)[chosen]
