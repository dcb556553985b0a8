"""A hazard that mixes the exponential's constant with the Rayleigh's straight line."""

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows
from relkit.estimation import likelihood
from relkit.estimation.calls import estimator
from relkit.estimation.contract import DataLike, Known, Life, Params, Times, Value, Which
from relkit.estimation.fit import Fit
from relkit.estimation.intervals import Surface, normal_point
from relkit.estimation.parameters import Prior, expit, known_and_priors, logit
from relkit.estimation.posterior import Posterior
from relkit.estimation.quadrature import LARGEST_LOG
from relkit.estimation.result import at_each_time
from relkit.estimation.solve import find_root
from relkit.models.distribution import Distribution
from relkit.models.mixture_bayes import MixturePosterior


class MixtureHazard(Distribution, exact=True):
    """h(t) = rate · [p + (1 − p)t]. p = 1 is exponential and p = 0 is Rayleigh.

    rate: the hazard at time 1.
    p: the weight of the constant part, from 0 to 1.

    نموذج المخاطرة المختلطة: دالة مخاطرته مزيج من مخاطرة التوزيع الأسي ومخاطرة توزيع رايلي.

    >>> print(rk.MixtureHazard(rate=2, p=0.5).hazard(3).round(3))
    4.0
    """

    rate: float
    p: float
    domains = {"p": "probability"}

    def cumulative_hazard(self, t: Array) -> Array:
        return self.rate * t * (self.p + (1 - self.p) * np.minimum(t, 1e300) / 2)

    def log_hazard(self, t: Array) -> Array:
        return np.log(self.rate * (self.p + (1 - self.p) * t))

    def time_at(self, hazard: Array) -> Array:
        e = hazard / self.rate
        time = 2 * e / (self.p + np.sqrt(self.p**2 + 2 * (1 - self.p) * e))
        return np.where((e == 0) | (e == np.inf), e, time)

    @np.errstate(all="ignore")
    def mean(self) -> Value:
        from scipy.special import erfcx

        root = np.sqrt(2 * self.rate * (1 - self.p))
        mixed = np.sqrt(np.pi) / root * erfcx(self.rate * self.p / root)
        return np.where(self.p == 1, 1 / self.rate, mixed)[()]

    @classmethod
    def _allows_failure_at_zero(cls, known: Known) -> bool:
        return bool(known.get("p") != 0)

    @classmethod
    def _fit_type(cls) -> type[Fit]:
        return MixtureFit

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        p = known["p"] + 0 * rows.r if "p" in known else _likeliest_p(rows, known.get("rate"))
        rate = known.get("rate", rows.r / exposure(rows, p[:, None])[:, 0]) + 0 * p
        estimates: Params = {"rate": rate, "p": p}
        if "p" in known:
            return estimates, lambda: likelihood.surface(cls, rows, known, estimates).climbed()
        return estimates, lambda: _surface(rows, rate, p, "rate" in known)

    @classmethod
    @estimator
    def bayes(cls, data: DataLike, **given: float | Prior | None) -> Posterior[Life]:
        """The posterior of `data`.

        given: for `rate` a Gamma prior or a number, and for `p` a Beta prior or a number.

        التوزيع اللاحق لنموذج المخاطرة المختلطة، بتوزيع كاما الأولي للمعدل وتوزيع بيتا لنسبة
        الخلط.

        >>> rk.MixtureHazard.bayes([1, 2, 6], rate=rk.Gamma(2, 1), p=1).params
        {'rate': 0.5, 'p': 1.0}
        """
        known, priors = known_and_priors(cls._domains(), given)
        return MixturePosterior(cls._of, cls._checked_data(data, known), known, priors)


def exposure(rows: Rows, p: Array) -> Array:
    """T₂ = Σ [p·t + (1 − p)t²/2], for p shaped (replicates, values)."""
    return p * rows.total(rows.time)[:, None] + (1 - p) * rows.total(rows.time**2 / 2)[:, None]


def _likeliest_p(rows: Rows, rate: float | None) -> Array:
    """The score changes sign at most once, so the maximum is a root or an end of [0, 1]."""
    t, r = rows.time, rows.r
    linear, square = rows.total(t), rows.total(t**2 / 2)

    def score(p: Array, q: Array) -> tuple[Array, Array]:
        terms = (1 - t) / (p[:, None] + q[:, None] * t)
        pull = (linear - square) * (r / (p * linear + q * square) if rate is None else rate)
        bend = pull**2 / r if rate is None else 0
        return rows.failure_total(terms) - pull, bend - rows.failure_total(terms**2)

    def equation(x: Array) -> tuple[Array, Array]:
        p, q = expit(x), expit(-x)
        value, slope = score(p, q)
        return value, slope * p * q

    one = np.ones(len(t))
    if rate is None:
        # The score's sign at each end, arranged so that nothing cancels at extreme units.
        at_zero = rows.failure_total(1 / t) * square <= r * linear
        at_one = rows.failure_total(t) * linear <= r * square
    else:
        at_zero, at_one = score(0 * one, one)[0] <= 0, score(one, 0 * one)[0] >= 0
    start = np.log(linear / rows.units.sum(-1)).clip(-LARGEST_LOG) if rate is None else 0 * one
    inside = expit(find_root(equation, np.where(at_zero | at_one, np.nan, start)))
    return np.where(at_zero, 0.0, np.where(at_one, 1.0, inside))


def _surface(rows: Rows, rate: Array, p: Array, rate_known: bool) -> Surface:
    """The observed information for (ln rate, p), which stays finite when p is 0 or 1."""
    t = rows.time
    for_p = rows.failure_total(((1 - t) / (p[:, None] + (1 - p[:, None]) * t)) ** 2)
    shared = 0 * p if rate_known else rate * rows.total(t - t**2 / 2)
    se_p = 1 / np.sqrt(for_p - shared**2 / rows.r)
    basis = [[-se_p * shared / rows.r, (not rate_known) / np.sqrt(rows.r)], [se_p, 0 * p]]

    def params(x: Array, which: Which) -> Params:
        return {"rate": np.exp(x[:, 0]), "p": x[:, 1]}

    def loglik(x: Array, which: Which) -> Array:
        return MixtureHazard._of(params(x, which))._loglik(rows.pick(which))

    return Surface(
        params, loglik, np.stack([np.log(rate), p], 1), np.moveaxis(np.array(basis), 2, 0)
    )


class MixtureFit(Fit[MixtureHazard]):
    """Normal theory fails near p = 0 and 1, so with p unknown intervals use the likelihood."""

    @property
    def on_boundary(self) -> Value:
        """Whether p was estimated as exactly 0 or 1."""
        return self._out(np.isin(self._estimates["p"], (0, 1)) & ("p" not in self.known))

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        if "p" in self.known or method == "plain" or (method == "wald" and target != "p"):
            return super()._interval(target, t, level, method)
        if method == "wald":
            return super()._interval(target, t, level, "plain").clip(0, 1)
        region = MixtureHazard._of(self._likely_region(normal_point(level) ** 2 / 2))

        def extremes(at: Times) -> Array:
            values = region._raw_value(target, at)
            return np.array([values.min(1), values.max(1)])

        return at_each_time(extremes, t)

    def _likely_region(self, drop: float) -> Params:
        """The outline of all (rate, p) whose log-likelihood is within `drop` of the maximum."""
        rows, r = self._samples[0].rows, self._samples[0].rows.r[:, None]
        spread = Rows(*(part[:, None] for part in rows))
        top = self._template._loglik(rows)[:, None]

        def best_rate(p: Array) -> Array:
            return self.known.get("rate", r / exposure(rows, p)) + 0 * p

        def slack(p: Array) -> Array:
            return MixtureHazard._of({"rate": best_rate(p), "p": p})._loglik(spread) - top + drop

        # Bisect towards both ends on the logit scale, since p may be 10⁻¹² or 1 − 10⁻⁹.
        inner = logit(self._estimates["p"]).clip(-80, 80)[:, None] + np.zeros(2)
        outer = np.array([-80.0, 80.0]) + 0 * inner
        for _ in range(32):
            middle = (inner + outer) / 2
            likely = slack(expit(middle)) >= 0
            inner, outer = np.where(likely, middle, inner), np.where(likely, outer, middle)
        ends = np.where(np.abs(outer) == 80, outer > 0, expit(inner))
        if "rate" in self.known:
            return {"rate": best_rate(ends), "p": ends}
        # Space the outline evenly in the share of the exposure that the constant hazard takes.
        shift = np.log(rows.total(rows.time) / rows.total(rows.time**2 / 2))[:, None]
        low, high = np.hsplit(expit(logit(ends) + shift), 2)
        share = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
        p = np.tile(expit(logit(share.clip(0, 1)) - shift), 2)
        room = np.tile(np.maximum(slack(p[:, :61]), 1e-12) / r, 2)
        side = np.repeat([-1, 1], 61)

        def equation(x: Array) -> tuple[Array, Array]:
            return side * (room + x - np.expm1(x)), -side * np.expm1(x)

        return {
            "rate": best_rate(p) * np.exp(find_root(equation, side * np.sqrt(2 * room))),
            "p": p,
        }
