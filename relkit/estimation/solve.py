"""Newton–Raphson for every replicate at once. SciPy's solvers take one problem at a time."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Value, Which

#: A function of one point per replicate, and of which replicates those are.
Objective = Callable[[Array, Which], Array]
ALL = slice(None)
#: The longest step that a solver takes along a logarithm.
REACH = 2.0


@np.errstate(all="ignore")
def find_root(
    equation: Callable[[Array], tuple[Array, Array]], start: Array, tolerance: float = 1e-8
) -> Array:
    """Where `equation`, which returns (value, slope), falls through zero. NaN if it never does.

    A step that would leave the bracket found so far is replaced by bisection.
    """
    x = np.array(start, dtype=float)
    low, high = np.full(x.shape, -np.inf), np.full(x.shape, np.inf)
    for _ in range(400):
        value, slope = equation(x)
        low, high = np.where(value > 0, x, low), np.where(value < 0, x, high)
        downhill = (slope < 0) & np.isfinite(slope)
        step = np.where(downhill, -value / slope, np.sign(value) * REACH).clip(-REACH, REACH)
        outside = ((x + step <= low) | (x + step >= high)) & (np.abs(step) > tolerance)
        step = np.where(outside, (low + high) / 2 - x, step)
        x = x + step
        moving = np.abs(step) > tolerance
        if not moving.any():
            break
    return np.where(moving, np.nan, x)


def with_slope(function: Callable[[Array], Array]) -> Callable[[Array], tuple[Array, Array]]:
    """Give `find_root` a numerical slope."""

    def equation(x: Array) -> tuple[Array, Array]:
        value = function(x)
        return value, (function(x + 1e-6) - value) / 1e-6

    return equation


class Peak(NamedTuple):
    """Where a maximum is. The covariance matrix there is `basis @ basis.T`."""

    center: Array
    basis: Array
    found: Array


class Effort(NamedTuple):
    """How hard a climb tries. Lengths are in standard errors."""

    turns: int = 200
    least_gain: float = 1e-11  # relative; eight turns with less end the climb
    tolerance: float = 0.0  # of the last move; never finer than rounding allows
    step: float = 0.0  # of the differences; likewise
    widest: float = 1e3  # standard error, against `reach`


THOROUGH = Effort()
#: For a typed formula, whose rounding errors would keep a thorough climb going for ever.
ORDINARY = Effort(least_gain=1e-8, tolerance=3e-5)
#: Long steps see through noise, and find the peak less exactly.
COARSE = Effort(turns=15, tolerance=2e-3, step=0.03, widest=10)


@np.errstate(all="ignore")
def maximise(
    objective: Objective,
    start: Array,
    reach: Value = REACH,
    basis: Array | None = None,
    effort: Effort = THOROUGH,
) -> Peak:
    """Climb from `start`, shaped (replicates, coordinates), with numerical derivatives.

    Differences are taken along a basis scaled to one standard error, so they stay accurate
    on a narrow ridge. `reach` is infinite for a coordinate that is not a logarithm.
    """
    x = np.array(start, dtype=float)
    reps, size = x.shape
    basis = np.tile(0.1 * np.eye(size), (reps, 1, 1)) if basis is None else basis.copy()
    height = np.array(objective(x, ALL))
    found, stalls = np.zeros(reps, bool), np.zeros(reps, int)
    for _ in range(effort.turns):
        active = np.flatnonzero(~found & (stalls < 8) & np.isfinite(height))
        if not active.size:
            break
        here, level = x[active], height[active]
        gradient, curvature = _derivatives(
            objective, active, here, level, basis[active], effort.step
        )
        values, vectors = np.linalg.eigh(curvature)
        stretch = (vectors / np.sqrt(np.abs(values).clip(1e-2, 1e6))[:, None]) @ vectors.mT
        basis[active] = basis[active] @ stretch
        newton = np.einsum("rij,rj->ri", stretch, gradient)
        move = np.einsum("rij,rj->ri", basis[active], newton)
        move /= np.maximum(1, np.abs(move / reach).max(1, keepdims=True))
        distance = np.linalg.norm(newton, axis=1)
        settled = ((values > 0.5) & (values < 2)).all(1)
        close = settled & (distance < 1e-2)
        x[active], height[active] = _climb(objective, active, here, level, move, close)
        found[active] = settled & (distance < effort.tolerance + 3e-8 * np.sqrt(1 + np.abs(level)))
        gained = height[active] - level > effort.least_gain * (1 + np.abs(level))
        stalls[active] = np.where(gained, 0, stalls[active] + 1)
    # A peak this flat or this sharp is rounding noise on a climb that never ends.
    width = np.linalg.norm(basis, axis=2) / reach
    return Peak(
        x, basis, found & ((width < effort.widest) & ((width > 1e-11) | np.isinf(reach))).all(1)
    )


@np.errstate(all="ignore")
def maximise_despite_noise(
    objective: Objective, start: Array, reach: Value = REACH, effort: Effort = ORDINARY
) -> Peak:
    """`maximise`, for a formula whose rounding errors may hide a peak or feign one."""
    x, basis, found = peak = maximise(objective, start, reach, effort=effort)
    top = np.flatnonzero(found)
    if top.size:
        # On a flat ridge noise can pass for curvature, but not over a longer step too.
        _, curvature = _derivatives(
            objective, top, x[top], objective(x[top], top), basis[top], 0.01
        )
        found[top] = np.abs(np.linalg.eigvalsh(curvature)).min(1) > 0.05
    again = np.flatnonzero(~found & ~np.isnan(x).any(1))
    if again.size:
        coarse = maximise(lambda x, i: objective(x, again[i]), x[again], reach, effort=COARSE)
        for ours, theirs in zip(peak, coarse, strict=True):
            ours[again[coarse.found]] = theirs[coarse.found]
    return peak


def _derivatives(
    objective: Objective, active: Array, x: Array, level: Array, basis: Array, step: float
) -> tuple[Array, Array]:
    """The gradient and minus the Hessian, in the coordinates of `basis`."""
    size = x.shape[1]
    h = np.maximum(step, 3e-4 * (1 + np.abs(level)) ** 0.25)

    def along(direction: Array) -> tuple[Array, Array]:
        up, down = (objective(x + sign * h[:, None] * direction, active) for sign in (1, -1))
        return (up - down) / (2 * h), (2 * level - up - down) / h**2

    gradient, curvature = np.empty(x.shape), np.empty(basis.shape)
    for i in range(size):
        gradient[:, i], curvature[:, i, i] = along(basis[:, :, i])
    for i, j in combinations(range(size), 2):
        both = along(basis[:, :, i] + basis[:, :, j])[1]
        curvature[:, i, j] = (both - curvature[:, i, i] - curvature[:, j, j]) / 2
        curvature[:, j, i] = curvature[:, i, j]
    # After an overflow, stand still and shrink the basis.
    overflowed = ~np.isfinite(curvature).all((1, 2))
    gradient[overflowed], curvature[overflowed] = 0, 1e4 * np.eye(size)
    return gradient, curvature


def _climb(
    objective: Objective, active: Array, x: Array, level: Array, step: Array, trusted: Array
) -> tuple[Array, Array]:
    """Shorten each step until it goes uphill. Near the top, rounding hides the gain."""
    x, level = x.copy(), level.copy()
    waiting = np.arange(len(x))
    for shrink in range(20):
        trial = x[waiting] + step[waiting] / 3**shrink
        height = objective(trial, active[waiting])
        accept = np.isfinite(height) & ((height >= level[waiting]) | trusted[waiting])
        x[waiting[accept]], level[waiting[accept]] = trial[accept], height[accept]
        waiting = waiting[~accept]
        if not waiting.size:
            break
    return x, level
