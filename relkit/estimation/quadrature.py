"""A posterior as weighted points, so that every expectation is a weighted sum.

The points are evenly spaced in u and placed at sinh(u) standard deviations from the mode:
close together where the mass is, yet reaching far enough to reveal a tail that diverges.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Params, Value, Which
from relkit.estimation.solve import THOROUGH, maximise_despite_noise

GOLDEN = (5**0.5 - 1) / 2
#: Logarithms are cut here before exp(), so that squares of parameters stay finite.
LARGEST_LOG = 300.0


class Points(NamedTuple):
    """Arrays that broadcast to (replicates, outer points, inner points)."""

    params: Params
    log_weight: Array
    outermost: Array


class Nodes(NamedTuple):
    x: Array
    log_weight: Array
    outermost: Array


@cache
def standard_nodes(dimensions: int, spacing: float, extent: float) -> Nodes:
    """Points for a standard normal shape, as (points, dimensions), weighted by their volume."""
    half = int(1.5 * extent / spacing)
    u = spacing * np.arange(-half, half + 1.0)[:, None]
    if dimensions == 2:
        # A tilted lattice: no two points share a coordinate, which sharpens quantiles.
        tilt = np.array([[1, GOLDEN], [-GOLDEN, 1]]) / np.hypot(1, GOLDEN)
        u = np.stack(np.meshgrid(u, u), axis=-1).reshape(-1, 2) @ tilt
    u = u[np.abs(u).max(1) <= extent]
    return Nodes(np.sinh(u), np.log(np.cosh(u)).sum(1), np.abs(u).max(1) > extent - spacing)


@np.errstate(all="ignore")
def posterior_nodes(log_density: Callable[[Array, Which], Array], start: Array, rows: int) -> Nodes:
    """Points around the mode of `log_density`, which takes (replicates, points, dimensions)."""
    reps, dimensions = start.shape
    peak = maximise_despite_noise(
        lambda x, which: log_density(x[:, None], which)[:, 0], start, effort=THOROUGH
    )
    z = standard_nodes(1, 0.1, 8.5) if dimensions == 1 else standard_nodes(2, 0.18, 5.4)
    # A broad peak may still have one steep side, so the spacing near the mode is capped.
    basis = peak.basis / np.linalg.norm(peak.basis, axis=1, keepdims=True).clip(1)
    x = np.where(peak.found[:, None], peak.center, np.nan)[:, None] + z.x @ basis.mT
    log_weight = np.empty(x.shape[:2])
    for which in slices(reps, len(z.x) * rows):
        for part in slices(len(z.x), rows):
            log_weight[which, part] = log_density(x[which, part], which) + z.log_weight[part]
    return Nodes(x, log_weight, z.outermost | (np.abs(x) > LARGEST_LOG / 2).any(-1))


def gamma_nodes(shape: Value, z: Array) -> tuple[Array, Array]:
    """Standard points moved onto a Gamma(shape, 1) variable, with its log density there."""
    x = (z / np.sqrt(np.maximum(shape, 1))).clip(-LARGEST_LOG, LARGEST_LOG)
    return shape * np.exp(x), shape * (x - np.expm1(x))


@cache
def half_line(extent: float) -> tuple[Array, Array]:
    """Nodes and weights on (0, ∞), out to exp(extent), for a function that decays like e^−x."""
    v = np.arange(-3.4, extent, 0.2)
    nodes = np.exp(v - np.exp(-v))
    return nodes, 0.2 * nodes * (1 + np.exp(-v))


def slices(count: int, cost: int, budget: int = 200_000) -> list[slice]:
    """Cut `count` items into runs that fit the processor's cache."""
    size = max(1, budget // cost)
    return [slice(first, min(first + size, count)) for first in range(0, count, size)]


def normalised(log_weight: Array) -> tuple[Array, Array]:
    """Weights that add up to 1 for each replicate, and the log of what they added up to."""
    log_weight = np.where(np.isnan(log_weight), -np.inf, log_weight)
    axes = tuple(range(1, log_weight.ndim))
    top = log_weight.max(axes, keepdims=True)
    weight = np.exp(log_weight - top)
    total = weight.sum(axes, keepdims=True)
    return weight / total, (top + np.log(total)).reshape(-1)


def log_expectation(points: Points, log_value: Array) -> Array:
    """ln E[exp(log_value)]; NaN where the far tail carries the sum, as when it diverges."""
    weight, total = normalised(points.log_weight)
    tilted, tilted_total = normalised(points.log_weight + log_value)
    # Where the two logarithms are huge, their sum is only rounding noise.
    outermost = points.outermost | (np.abs(log_value) > 1e10)
    far, tilted_far = ((w * outermost).sum((1, 2)) for w in (weight, tilted))
    resolved = (tilted_far < 1e-4 + 2 * far) & (tilted.max((1, 2)) < 0.5)
    resolved &= (weight * np.isnan(log_value)).sum((1, 2)) < 1e-8
    vanishes = ((weight == 0) | (log_value == -np.inf)).all((1, 2)) & np.isfinite(total)
    return np.where(vanishes, -np.inf, np.where(resolved, tilted_total - total, np.nan))


def quantiles(points: Points, values: Array, probabilities: list[float]) -> Array:
    """Quantiles of `values`, as (probabilities, replicates)."""
    from scipy.special import ndtri

    weight = normalised(points.log_weight)[0]
    if values.shape[2] == 1:
        weight = weight.sum(2, keepdims=True)
    values = np.broadcast_to(values, weight.shape).reshape(len(weight), -1)
    answers = np.full((len(probabilities), len(weight)), np.nan)
    for i, (value, mass) in enumerate(zip(values, weight.reshape(values.shape), strict=True)):
        kept = np.flatnonzero(mass > 1e-12)
        if kept.size > 1:
            kept = kept[np.argsort(value[kept], kind="stable")]
            # The trapezoid rule with its end correction, read off on the normal scale.
            below = mass[kept].cumsum() - mass[kept] / 2 - np.gradient(mass[kept]) / 12
            scale = ndtri(np.maximum.accumulate(below).clip(1e-15, 1 - 1e-15))
            answers[:, i] = np.interp(ndtri(probabilities), scale, value[kept])
        elif kept.size:
            answers[:, i] = value[kept]
    return answers
