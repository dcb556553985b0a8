"""The cascade posterior by quadrature. Given the rate, both shapes are gamma variables."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation import quadrature
from relkit.estimation.contract import Known, Lookup, Model, Pair, Params, Times
from relkit.estimation.parameters import Prior, expit
from relkit.estimation.posterior import Posterior
from relkit.estimation.quadrature import Points
from relkit.estimation.solve import find_root, with_slope
from relkit.models.generalized_exponential import RateProfile

SHAPES = ("strength_shape", "stress_shape")


class Rates(NamedTuple):
    """Nodes for the rate, as (replicates, nodes), and each shape's gamma at them."""

    rate: Array
    log_weight: Array
    gammas: dict[str, tuple[Array, Array]]


class CascadePosterior(Posterior[Model]):
    data: Pair
    _points_per_replicate = 50_000

    def __init__(
        self,
        build: Callable[[Lookup], Model],
        pair: Pair,
        known: Known,
        priors: dict[str, Prior],
        attenuation: float,
    ) -> None:
        super().__init__(build, (*SHAPES, "rate"), pair, known, priors)
        self._attenuation = attenuation
        samples = {name: data.rows for name, data in zip(SHAPES, pair, strict=True)}
        self.profile = RateProfile(samples, known, priors)

    @cached_property
    def peak(self) -> tuple[Array, Array]:
        """The mode of ln(rate), and its standard deviation by the curvature there."""
        with np.errstate(all="ignore"):
            mode = self.profile.mode()
            return mode, 0 * mode if "rate" in self.known else (
                -self.profile.score(mode)[1]
            ) ** -0.5

    def diverges(self, target: str, t: Times) -> Array:
        """Whether the expectation that the loss needs is missing."""
        return ~np.isfinite(self._under_loss(target, t))

    @cached_property
    def _coarse(self) -> Rates:
        """Enough for a mean. Small samples leave a skewed posterior, which needs more."""
        if min(np.min(data.n) for data in self.data) < 10:
            return self._fine
        return self._rates(3.5 * np.sinh(np.arange(-10, 8) * 0.2))

    @cached_property
    def _fine(self) -> Rates:
        return self._rates(np.sinh(np.arange(-36, 37) * 0.125))

    def _rates(self, z: Array) -> Rates:
        mode, sd = self.peak
        z = np.zeros(1) if "rate" in self.known else z
        log_rate = mode + np.minimum(sd, 1) * z[:, None]
        rows = [self.profile.totals(rate) for rate in np.exp(log_rate)]
        totals = {name: np.array([row[name] for row in rows]) for name in SHAPES}
        # On a sinh grid, central differences are in exact proportion to the true spacing.
        spacing = np.pad(z[2:] - z[:-2], 1, mode="edge") if len(z) > 1 else np.ones(1)
        log_weight = self.profile.log_density(log_rate, totals).T + np.log(spacing)
        gammas = {name: self.profile.shape_given(name, totals[name]) for name in SHAPES}
        return Rates(np.exp(log_rate).T, log_weight, {k: (a, b.T) for k, (a, b) in gammas.items()})

    def _points(self, which: slice) -> Points:
        rates, z = self._fine, quadrature.standard_nodes(2, 0.3, 4.2)
        params: Params = {"rate": rates.rate[which, :, None]}
        log_weight = rates.log_weight[which, :, None] + z.log_weight
        for i, (name, (shape, rate)) in enumerate(rates.gammas.items()):
            gamma, log_gamma = quadrature.gamma_nodes(shape[which, None, None], z.x[:, i])
            params[name], log_weight = gamma / rate[which, :, None], log_weight + log_gamma
        outermost = np.tile(z.outermost, (rates.rate.shape[1], 1))
        outermost[[0, -1]] |= "rate" not in self.known
        return Points(params, log_weight, outermost)

    def _mean(self, target: str, t: Times) -> Array:
        rates = self._coarse
        weight = quadrature.normalised(rates.log_weight)[0]
        if target in SHAPES:
            shape, rate = rates.gammas[target]
            return (weight * shape[:, None] / rate).sum(1)
        if target.endswith("rate"):
            return (weight * rates.rate).sum(1)
        if not self._only_the_ratio_matters:
            return super()._mean(target, t)
        return (weight * self._given_rate(target, rates)).sum(1)

    def _given_rate(self, target: str, rates: Rates) -> Array:
        """Without attenuation only σ/μ matters, and given the rate that is a scaled F variable."""
        (a, a_rate), (b, b_rate) = rates.gammas.values()
        spacing, extent = (0.15, 4.0) if rates is self._fine else (0.3, 2.7)
        u = np.arange(-extent, extent + spacing / 2, spacing)[:, None]
        x = np.log(a / b) + np.sqrt(1 / a + 1 / b) * np.sinh(u)
        log_weight = a * x - (a + b) * np.logaddexp(0, x) + np.log(np.cosh(u))
        weights = quadrature.normalised(log_weight.T)[0].T
        mean, unit_ratio = np.zeros_like(a_rate), b_rate / a_rate
        for ratio, weight in zip(np.exp(x), weights, strict=True):
            mean += weight[:, None] * self._with_ratio(ratio[:, None] * unit_ratio)._value(target)
        return mean

    def _quantiles(self, target: str, t: Times, tails: list[float]) -> Array:
        """Given the rate, a shape or the shapes' ratio has a known cdf. Mix those and invert."""
        from scipy.special import betainc, gammainc, ndtri

        if target.endswith("rate"):
            rate, log_weight = self._fine.rate[..., None], self._fine.log_weight[..., None]
            return quadrature.quantiles(Points({}, log_weight, np.zeros(1)), rate, tails)
        by_ratio = target in ("reliability", "R1") and self._only_the_ratio_matters
        if not by_ratio and target not in SHAPES:
            return super()._quantiles(target, t, tails)
        rates, q = self._coarse, np.array(tails)[:, None]
        weight = quadrature.normalised(rates.log_weight)[0]
        (a, a_rate), (b, b_rate) = rates.gammas.values()
        if by_ratio:
            shift, middle, variance = np.log(a_rate / b_rate), np.log(a / b), 1 / a + 1 / b
        else:
            a, a_rate = rates.gammas[target]
            shift, middle, variance = np.log(a_rate), np.log(a), 1 / a

        def gap(x: Array) -> Array:
            x = x[..., None] + shift
            below = (
                betainc(a[:, None], b[:, None], expit(x))
                if by_ratio
                else gammainc(a[:, None], np.exp(x))
            )
            return ndtri(q) - ndtri((weight * below).sum(-1).clip(0, 1))

        start = middle - (weight * shift).sum(1) + ndtri(q) * np.sqrt(variance)
        value = np.exp(find_root(with_slope(gap), start, 1e-4))
        return self._with_ratio(value)._value(target) if by_ratio else value

    @property
    def _only_the_ratio_matters(self) -> bool:
        return self._attenuation == 1 and not set(SHAPES) & set(self.known)

    def _with_ratio(self, ratio: Array) -> Model:
        return self._build({"strength_shape": ratio, "stress_shape": 1.0, "rate": 1.0})
