"""The mixture hazard's posterior. Given p the rate is a gamma, so only p needs quadrature."""

from collections.abc import Callable

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData
from relkit.estimation import quadrature
from relkit.estimation.contract import Known, Life, Lookup, Times, Which
from relkit.estimation.parameters import Gamma, Prior, expit
from relkit.estimation.posterior import Posterior
from relkit.estimation.quadrature import GOLDEN, LARGEST_LOG, Nodes, Points
from relkit.estimation.solve import ALL


class MixturePosterior(Posterior[Life]):
    data: LifeData
    _points_per_replicate = 8000

    def __init__(
        self,
        build: Callable[[Lookup], Life],
        data: LifeData,
        known: Known,
        priors: dict[str, Prior],
    ) -> None:
        super().__init__(build, ("rate", "p"), data, known, priors)
        rows, reps = data.rows, data.reps or 1
        self._linear, self._square = rows.total(rows.time), rows.total(rows.time**2 / 2)
        if "p" in known:
            nodes = Nodes(np.zeros((reps, 1, 1)), np.zeros((reps, 1)), np.zeros((reps, 1), bool))
            self._ps = np.full((reps, 1), known["p"])
        else:
            start = np.zeros((reps, 1))
            nodes = quadrature.posterior_nodes(self._log_density, start, rows.time.shape[1])
            self._ps = expit(nodes.x[..., 0].clip(-LARGEST_LOG))
        self._nodes = nodes

    def _rate_given(self, p: Array, q: Array, which: Which) -> tuple[Array, Array]:
        """The gamma posterior's shape and rate; with the rate known, r and T₂ alone."""
        exposure = p * self._linear[which, None] + q * self._square[which, None]
        r, prior = self.data.rows.r[which, None], self.priors.get("rate")
        if not isinstance(prior, Gamma):
            return r, exposure
        return r + prior.shape, exposure + prior.rate

    def _log_density(self, x: Array, which: Which) -> Array:
        """The posterior of logit(p), with the rate integrated out."""
        x, rows = x[..., 0], self.data.rows.pick(which)
        p, q = (1 / (1 + np.exp(s * x.clip(-LARGEST_LOG, LARGEST_LOG))) for s in (-1, 1))
        hazards = q[..., None] * rows.time[:, None]
        hazards += p[..., None]
        product = (np.log(hazards, out=hazards) @ rows.failures[..., None])[..., 0]
        shape, rate = self._rate_given(p, q, which)
        survival = -self.known["rate"] * rate if "rate" in self.known else -shape * np.log(rate)
        return self.priors["p"]._log_free_density(x) + product + survival

    def _points(self, which: slice) -> Points:
        p = self._ps[which, :, None]
        log_weight = self._nodes.log_weight[which, :, None]
        outermost = self._nodes.outermost[which, :, None]
        if "rate" in self.known:
            return Points({"p": p}, log_weight, outermost)
        # Each p shifts its own rates a little, so that together they leave no gaps.
        spacing, extent = (0.05, 8.5) if "p" in self.known else (0.2, 5.0)
        shift = spacing * (GOLDEN * np.arange(p.shape[1]) % 1)
        u = np.arange(-extent, extent, spacing) + shift[:, None]
        shape, rate = self._rate_given(p[..., 0], 1 - p[..., 0], which)
        gamma, log_gamma = quadrature.gamma_nodes(shape[..., None], np.sinh(u))
        return Points(
            {"p": p, "rate": gamma / rate[..., None]},
            log_weight + log_gamma + np.log(np.cosh(u)),
            outermost | (np.abs(np.sinh(u)) > min(LARGEST_LOG, np.sinh(extent - spacing))),
        )

    def _mean(self, target: str, t: Times) -> Array:
        if "rate" in self.known or target in ("mean", "quantile"):
            return super()._mean(target, t)
        p = self._ps
        shape, rate = self._rate_given(p, 1 - p, ALL)
        if t is None:
            given_p = p if target == "p" else shape / rate
        elif target == "reliability":
            given_p = np.exp(-shape * np.log1p(t * (p + (1 - p) * t / 2) / rate))
        else:
            given_p = shape / rate * (p + (1 - p) * t)
        return (quadrature.normalised(self._nodes.log_weight)[0] * given_p).sum(1)

    def _quantiles(self, target: str, t: Times, tails: list[float]) -> Array:
        from scipy.special import gammaincinv

        if "p" not in self.known:
            return super()._quantiles(target, t, tails)
        shape, rate = self._rate_given(self._ps, 1 - self._ps, ALL)
        ends = self._build({"rate": gammaincinv(shape, tails) / rate, "p": self._ps})
        return np.sort(ends._raw_value(target, t).T, 0)
