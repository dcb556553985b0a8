"""R(j) = ∫ F(s)·F(κs)···F(κ^(j−2)s) · [1 − F(κ^(j−1)s)] · g(s) ds, for each unit j."""

from collections.abc import Iterable

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Life, Value
from relkit.estimation.parameters import expit
from relkit.models.generalized_exponential import flip

#: Cumulative probabilities that cut a distribution into pieces on which it is smooth.
CUTS = np.concatenate([[0], expit(np.sinh(np.linspace(-4, 4, 33))), [1]])


def with_common_rate(strength: Value, stress: Value, units: int, attenuation: float) -> list[Array]:
    """Generalized exponentials with these two shapes. The shared rate cancels."""
    if attenuation == 1:
        return [
            np.divide(strength, j * strength + stress) * (stress / ((j - 1) * strength + stress))
            for j in range(1, units + 1)
        ]
    # −ln G(s) is a standard exponential; the trapezoid rule runs over its logarithm.
    exponential = np.exp(np.arange(-24, 3.5, 0.4))
    weight = 0.4 * exponential * np.exp(-exponential)
    strength, stress = np.asarray(strength)[..., None], np.asarray(stress)[..., None]
    y = flip(exponential / stress)

    def log_breaks(j: int) -> Array:
        # A tiny stress underflows, but there −ln(1 − e^−κy) is just −ln κ − ln y.
        tiny = exponential / stress - j * np.log(attenuation)
        return -strength * np.where(y > 1e-200, flip(attenuation**j * y), tiny)

    return _shares((np.exp(log_breaks(j)) for j in range(units)), weight)


def for_any_models(strength: Life, stress: Life, units: int, attenuation: float) -> list[Array]:
    """Gauss–Legendre over u = G(s), cut wherever either distribution bends or starts."""
    strength, stress = strength._widened(), stress._widened()
    strengths = strength.time_at(-np.log1p(-CUTS))
    cuts = [
        -np.expm1(-stress.cumulative_hazard(strengths / attenuation**j))
        for j in range(1 if attenuation == 1 else units)
    ]
    edges = np.sort(np.concatenate(np.broadcast_arrays(CUTS, *cuts), axis=-1))
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(edges)[..., None] / 2
    u = (edges[..., :-1, None] + half * (nodes + 1)).reshape(*edges.shape[:-1], -1)
    s = stress.time_at(-np.log1p(-u.clip(1e-300, 1 - 1e-16)))
    breaks = (-np.expm1(-strength.cumulative_hazard(attenuation**j * s)) for j in range(units))
    return _shares(breaks, (half * weights).reshape(u.shape))


def _shares(breaks: Iterable[Array], weight: Array) -> list[Array]:
    """Each unit holds some of the probability that broke all the units before it."""
    shares = []
    for probability in breaks:
        shares.append((weight * (1 - probability)).sum(-1))
        weight = weight * probability
    return shares
