"""The generalized exponential distribution, and the fit of several samples that share a rate."""

from collections.abc import Mapping, Sequence

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows
from relkit.estimation import likelihood
from relkit.estimation.contract import Known, Lookup, Params, Value, Which
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import Gamma, Prior
from relkit.estimation.solve import find_root
from relkit.models.distribution import Distribution


def flip(y: Value) -> Array:
    """−ln(1 − e^−y), accurate for small and large y. It is its own inverse."""
    return np.log1p(1 / np.expm1(y))


class GeneralizedExponential(Distribution, exact=True):
    """F(t) = (1 − exp(−rate · t))^shape. SciPy calls it exponweib(shape, 1, scale=1/rate).

    shape: at 1 it is the exponential, and above 1 the hazard rises.
    rate: the hazard of very old units.

    التوزيع الأسي المعمم: دالة توزيعه هي دالة التوزيع الأسي مرفوعة إلى معلمة الشكل.

    >>> print(rk.GeneralizedExponential(shape=2, rate=1).mean().round(3))
    1.5
    """

    shape: float
    rate: float

    @np.errstate(all="ignore")
    def cumulative_hazard(self, t: Array) -> Array:
        y = np.multiply(self.rate, t)
        # Far in the tail R underflows, but equals shape · e^−y.
        tail = y - np.log(self.shape)
        return np.where((y > 40) & (tail > 40), tail, flip(self.shape * flip(y)))

    def log_hazard(self, t: Array) -> Array:
        y = self.rate * t
        power = np.where(self.shape == 1, 0.0, (1 - self.shape) * flip(y))
        return np.log(self.shape) + np.log(self.rate) + power + (self.cumulative_hazard(t) - y)

    def time_at(self, hazard: Array) -> Array:
        return flip(flip(hazard) / self.shape) / self.rate

    def mean(self) -> Value:
        from scipy.special import digamma

        return (digamma(self.shape + 1) + np.euler_gamma) / self.rate

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        return fit_common_rate({"shape": rows}, known)


class RateProfile:
    """The log-likelihood of ln(rate) for complete samples, with each shape taken out.

    A shape is maximised out for the MLE, and integrated out under a gamma prior. Both leave
    A − (n + a)·ln(b + A), where A = −Σ ln(1 − e^(−rate·t)); the MLE has a = b = 0.
    """

    def __init__(self, samples: dict[str, Rows], known: Known, priors: Mapping[str, Prior]) -> None:
        self.samples, self.known = samples, known
        self.prior = {
            name: (prior.shape, prior.rate)
            for name, prior in priors.items()
            if isinstance(prior, Gamma)
        }
        power, cost = self.prior.get("rate", (0, 0))
        self.power = power + sum(rows.r for rows in samples.values())
        self.cost = cost + sum(rows.total(rows.time) for rows in samples.values())

    def shape_given(self, name: str, total: Array) -> tuple[Array, Array]:
        """Given A, a shape is Gamma(n + a, b + A). Replicates lie along the last axis."""
        a, b = self.prior.get(name, (0, 0))
        return self.samples[name].r + a, total + b

    def totals(self, rate: Array) -> dict[str, Array]:
        """A for each sample, at rates whose last axis is the replicates'."""
        totals = {}
        for name, rows in self.samples.items():
            y = rate[..., None] * rows.time
            np.log1p(np.reciprocal(np.expm1(y, out=y), out=y), out=y)
            totals[name] = np.vecdot(y, rows.units)
        return totals

    def log_density(self, log_rate: Array, totals: dict[str, Array]) -> Array:
        value = self.power * log_rate - self.cost * np.exp(log_rate)
        for name, total in totals.items():
            count, rate = self.shape_given(name, total)
            shape_part = self.known[name] * total if name in self.known else count * np.log(rate)
            value = value + total - shape_part
        return value

    def score(self, log_rate: Array) -> tuple[Array, Array]:
        """The first and second derivatives of `log_density`."""
        rate = np.exp(log_rate)
        value, slope = self.power - self.cost * rate, -self.cost * rate
        for name, rows in self.samples.items():
            y = rate[:, None] * rows.time
            odds = 1 / np.expm1(y)
            q = y * odds
            first, second = -np.vecdot(q, rows.units), np.vecdot(q * (y + q - 1), rows.units)
            count, total = self.shape_given(name, np.vecdot(np.log1p(odds), rows.units))
            if name in self.known:
                value, slope = (
                    value + (1 - self.known[name]) * first,
                    slope + (1 - self.known[name]) * second,
                )
            else:
                value = value + first - count * (first / total)
                slope = slope + second - count * (second / total - (first / total) ** 2)
        return value, slope

    def mode(self) -> Array:
        if "rate" in self.known:
            return np.log(self.known["rate"]) + 0 * self.cost
        return find_root(self.score, np.log(self.power / self.cost), 1e-5)


@np.errstate(all="ignore")
def fit_common_rate(samples: dict[str, Rows], known: Known) -> likelihood.Solution:
    """The MLE of one rate and of a shape for each sample, named by the keys of `samples`."""
    if any((rows.failures != rows.units).any() for rows in samples.values()):
        rate = sum(rows.r for rows in samples.values()) / sum(
            s.total(s.time) for s in samples.values()
        )
        surface = _surface(samples, known, dict.fromkeys(samples, 1.0) | {"rate": rate})
        return surface.estimates(), lambda: surface
    profile = RateProfile(samples, known, {})
    rate = np.exp(profile.mode())
    shapes = {name: samples[name].r / total for name, total in profile.totals(rate).items()}
    estimates = shapes | {"rate": rate} | known
    return estimates, lambda: _surface(samples, known, estimates)


@np.errstate(all="ignore")
def _surface(samples: dict[str, Rows], known: Known, start: Lookup) -> Surface:
    """Climb in ln(rate) and ln(−ln F) at a typical time: the ridge is straight in those."""
    free: Sequence[str] = [name for name in ("rate", *samples) if name not in known]
    typical = {name: rows.failure_total(rows.time) / rows.r for name, rows in samples.items()}

    def params(x: Array, which: Which) -> Params:
        values = dict(zip(free, np.exp(x.T), strict=True)) | known
        rate = values["rate"]
        shapes = {name: values[name] / flip(rate * typical[name][which]) for name in samples}
        return shapes | {"rate": rate} | known

    def loglik(x: Array, which: Which) -> Array:
        values = params(x, which)
        models = (
            GeneralizedExponential._of({"shape": values[name], "rate": values["rate"]})
            for name in samples
        )
        pairs = zip(models, samples.values(), strict=True)
        return np.sum([model._loglik(rows.pick(which)) for model, rows in pairs], axis=0)

    rate = known.get("rate", start["rate"])
    at = {name: start[name] * flip(rate * typical[name]) for name in samples} | {"rate": rate}
    return Surface(params, loglik, np.log(np.stack([at[name] for name in free], 1))).climbed()
