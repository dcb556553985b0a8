"""Standard errors and intervals from the shape of the log-likelihood near its peak."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Params, Value, Which
from relkit.estimation.solve import ALL, REACH, Objective, find_root, maximise


@dataclass(frozen=True)
class Surface:
    """The log-likelihood in coordinates without bounds, one point per replicate."""

    params: Callable[[Array, Which], Params]
    loglik: Objective
    center: Array
    #: Once `climbed`, the inverse of the observed information is `basis @ basis.T`.
    basis: Array | None = None
    reach: Value = REACH

    def climbed(self) -> "Surface":
        """The same surface, centred on its peak; NaN where there is none."""
        peak = maximise(self.loglik, self.center, self.reach)
        center = np.where(peak.found[:, None], peak.center, np.nan)
        return replace(self, center=center, basis=peak.basis)

    @np.errstate(all="ignore")
    def estimates(self) -> Params:
        return self.params(self.center, ALL)


def normal_point(level: float) -> float:
    return NormalDist().inv_cdf((1 + level) / 2)


def delta_method(surface: Surface, quantity: Objective) -> Array:
    """The standard error of any function of the parameters."""
    assert surface.basis is not None
    h, variance = 1e-4, 0.0
    for direction in np.moveaxis(surface.basis, 2, 0):
        up, down = (quantity(surface.center + sign * h * direction, ALL) for sign in (1, -1))
        variance = variance + np.where(up == down, 0.0, up - down) ** 2
    return np.sqrt(variance) / (2 * h)


def likelihood_limit(surface: Surface, quantity: Objective, z: float, side: int) -> Array:
    """The value of `quantity` at which the profile log-likelihood has dropped by z²/2.

    A stiff spring pulls the quantity away from its estimate. Wherever the likelihood then
    settles is a point of the profile curve, and `find_root` adjusts the pull.
    """
    stiffness, farthest = 100.0, 1e3
    estimate, se = quantity(surface.center, ALL), delta_method(surface, quantity)
    top = surface.loglik(surface.center, ALL)
    point, basis = surface.center, surface.basis

    def shift(x: Array, which: Which) -> Array:
        return side * (quantity(x, which) - estimate[which]) / se[which]

    def equation(log_pull: Array) -> tuple[Array, Array]:
        nonlocal point, basis
        pull = np.where(log_pull < np.log(farthest), np.exp(log_pull), np.nan)

        def strained(x: Array, which: Which) -> Array:
            return surface.loglik(x, which) - stiffness / 2 * (shift(x, which) - pull[which]) ** 2

        point, basis, _ = maximise(strained, point, surface.reach, basis)
        drop = np.sqrt(2 * np.maximum(top - surface.loglik(point, ALL), 0))
        force = stiffness * (pull - shift(point, ALL))
        return z - drop, -force * pull / drop

    # No root means that the likelihood never drops that far: the interval is open on this side.
    closed = np.isfinite(find_root(equation, np.full(len(top), np.log(z)), tolerance=1e-6))
    closed &= (np.abs(point - surface.center) < 100 * surface.reach).all(1)
    limit = np.where(closed, quantity(point, ALL), estimate + side * np.inf)
    return np.where(se == 0, estimate, limit)
