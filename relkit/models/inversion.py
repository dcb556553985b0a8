"""Quantiles and the mean of a family that has no formula for them."""

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Life, Lookup
from relkit.estimation.quadrature import half_line
from relkit.estimation.solve import find_root
from relkit.models.printed import TAIL, Printed, spread, subset

LARGEST_X = 700.0


@np.errstate(all="ignore")
def time_at(printed: Printed, params: Lookup, hazard: Array) -> Array:
    """Solve H(t) = hazard. Steps along x = 4 sinh(u/4) soon reach any unit of time."""
    hazard, (low, high) = spread(params, hazard), printed.support
    extreme = (hazard < TAIL) | (hazard > -np.log(TAIL))
    busy = (hazard > 0) & (hazard < np.inf)

    def equation(u: Array) -> tuple[Array, Array]:
        x = 4 * np.sinh((u[busy] + [[0], [1e-6]]) / 4)
        reached = printed.cumulative_hazard(subset(params, busy), printed.time(x), extreme[busy])
        here, next_to = np.where(np.abs(x) > LARGEST_X + 1, -x, np.log(hazard[busy] / reached))
        value, slope = np.zeros(u.shape), -np.ones(u.shape)
        value[busy], slope[busy] = here, (next_to - here) / 1e-6
        busy[~(np.abs(value) >= 1e-9 * np.abs(slope)) & np.isfinite(slope) | np.isnan(value)] = (
            False
        )
        return value, slope

    x = 4 * np.sinh(find_root(equation, np.zeros(hazard.shape), 1e-9) / 4)
    time = printed.time(x).clip(np.nextafter(low, high), np.nextafter(high, low))
    time = np.where(x > LARGEST_X, high, np.where(x < -LARGEST_X, np.nan, time))
    return np.where(hazard == 0, low, np.where(hazard == np.inf, high, time + 0 * hazard))


@np.errstate(all="ignore")
def mean(model: Life, longest: float) -> Array:
    """H(T) is a standard exponential variable, so integrate the time over that.

    Beyond the last time that the formula resolves, the tail goes on as the power law that it
    has there. With a power of 1 or less, the mean is infinite.
    """
    model, (hazard, weight) = model._widened(), half_line(16.0)
    solved = hazard[hazard < 300].clip(TAIL)
    time = model.time_at(solved)
    resolved = (np.abs(model.cumulative_hazard(time) - solved) < 1e-5) | (solved < 1)
    last = np.logical_and.accumulate(resolved, -1).sum(-1, keepdims=True) - 1
    end, before = (np.log(np.take_along_axis(time, last - back, -1)) for back in (0, 1))
    growth = (end - before) / (hazard[last] - hazard[last - 1])
    log_time = np.minimum(end + growth * (hazard - hazard[last]), np.log(longest))
    known = log_time[..., : len(solved)]
    known[...] = np.where(solved <= hazard[last], np.log(np.fmax(time, 0)), known)
    total = np.exp(log_time - hazard) @ weight
    endless = (growth[..., 0] > 1 - 1e-4) | np.isinf(time[..., solved < 20]).any(-1)
    total = np.where(np.isnan(time[..., (solved > 1e-3) & (solved < 10)]).any(-1), np.nan, total)
    return np.where(endless & (longest == np.inf), np.inf, total)
