"""The Pareto distribution of type I: maximum likelihood, exact intervals and Bayes."""

import numpy as np

from relkit.data.checks import Array, refuse_rows
from relkit.data.lifedata import LifeData, Rows
from relkit.errors import InputError
from relkit.estimation import likelihood, quadrature
from relkit.estimation.calls import estimator
from relkit.estimation.causes import no_estimate
from relkit.estimation.contract import DataLike, Known, Life, Times, Value
from relkit.estimation.fit import Fit
from relkit.estimation.parameters import Gamma, Prior, known_values
from relkit.estimation.posterior import Posterior
from relkit.estimation.quadrature import Points
from relkit.estimation.solve import find_root
from relkit.models.distribution import Distribution


class Pareto(Distribution, exact=True):
    """R(t) = (scale/t)^shape, and 1 below scale.

    shape: the smaller it is, the heavier the tail.
    scale: the shortest possible life.

    توزيع باريتو من النوع الأول: ذيله ثقيل، ولا يقع فيه فشل قبل معلمة القياس.

    >>> print(rk.Pareto(shape=2, scale=1).reliability(2))
    0.25
    """

    shape: float
    scale: float
    _threshold = "scale"

    def cumulative_hazard(self, t: Array) -> Array:
        return self.shape * np.log(np.maximum(t / self.scale, 1))

    def log_hazard(self, t: Array) -> Array:
        return np.where(t < self.scale, -np.inf, np.log(self.shape / t))

    def time_at(self, hazard: Array) -> Array:
        return self.scale * np.exp(hazard / self.shape)

    @np.errstate(divide="ignore")
    def mean(self) -> Value:
        """Infinite when the shape is 1 or less."""
        return self.scale * self.shape / np.maximum(self.shape - 1, 0)

    @classmethod
    def _fit_type(cls) -> type[Fit]:
        return ParetoFit

    @classmethod
    def _maximise(cls, rows: Rows, known: Known) -> likelihood.Solution:
        scale, spread = _start_and_spread(rows, known)
        estimates = {"shape": known.get("shape", rows.r / spread), "scale": scale}
        if "shape" in known:
            return estimates, None
        return estimates, lambda: likelihood.surface(
            cls, rows, {"scale": scale}, estimates
        ).climbed()

    @classmethod
    @estimator
    def bayes(cls, data: DataLike, **given: float | Prior | None) -> Posterior[Life]:
        """The posterior of `data` under Jeffreys' prior, 1/(shape · scale).

        given: a number for a known parameter, or a Gamma prior for the shape.

        التوزيع اللاحق لمعلمتي باريتو باستعمال توزيع جيفريز الأولي.

        >>> round(rk.Pareto.bayes([1, 2, 4]).params["shape"], 3)
        0.962
        """
        shape = given.get("shape")
        prior = shape if isinstance(shape, Gamma) else None
        if isinstance(given.get("scale"), Gamma):
            raise InputError(
                "The Pareto scale takes Jeffreys' prior only. Leave it out, or give its value.",
                "لا تقبل معلمة قياس باريتو إلا توزيع جيفريز الأولي. احذفها، أو أعطِ قيمتها.",
            )
        known = known_values(cls._domains(), given | {"shape": None if prior else shape})
        data = cls._checked_data(data, known)
        if "scale" not in known:
            refuse_rows(
                _left_early(data),
                "time",
                data.time,
                "this unit left before the first failure, which the closed-form posterior cannot "
                "handle. Give the scale as known, or use mle().",
                "غادرت هذه الوحدة قبل أول فشل، وهذا ما لا تعالجه الصيغة المغلقة للتوزيع اللاحق. "
                "أعطِ scale قيمة معلومة، أو استعمل mle().",
            )
        posterior = ParetoPosterior(data, known, prior)
        if not data.reps and np.isnan(posterior._a[0]):
            raise no_estimate((data,)) if data.r != 1 else _one_failure()
        return posterior


def _start_and_spread(rows: Rows, known: Known) -> tuple[Array, Array]:
    """The scale (known, or the first failure) and S = Σ ln(t/scale)."""
    scale = known.get("scale", rows.first_failure) + 0 * rows.r
    return scale, rows.total(np.log(np.maximum(rows.time / scale[:, None], 1)))


def _left_early(data: LifeData) -> Array:
    first = np.where(data.failed, data.time, np.inf).min(-1, keepdims=True)
    return (data.time < first) & np.isfinite(first)


def _one_failure() -> InputError:
    return InputError(
        "With one failure this posterior cannot be normalised. Give the scale as known.",
        "بفشل واحد لا يكون تكامل هذا التوزيع اللاحق منتهيًا. أعطِ scale قيمة معلومة.",
    )


class ParetoPosterior(Posterior[Pareto]):
    """shape ~ Gamma(a, S), and n · shape · ln(x₁/scale) is an independent exponential."""

    @np.errstate(all="ignore")
    def __init__(self, data: LifeData, known: Known, prior: Gamma | None = None):
        super().__init__(Pareto._of, Pareto._names, data, known, {"shape": prior} if prior else {})
        rows = data.rows
        self._first, spread = _start_and_spread(rows, known)
        a = rows.r - ("scale" not in known) + (prior.shape if prior else 0)
        self._spread = spread + (prior.rate if prior else 0)
        proper = np.isfinite(self._first) & (((a > 0) & (self._spread > 0)) | ("shape" in known))
        self._a = np.where(proper, a, np.nan)
        # An infinite n leaves no doubt about the scale, which is what knowing it means.
        at_risk = rows.total(rows.time >= self._first[:, None])
        self._n = at_risk + (np.inf if "scale" in known else 0)

    def _points(self, which: slice) -> Points:
        z = quadrature.standard_nodes(2, 0.18, 5.4)
        a, spread, n, first = (
            v[which, None] for v in (self._a, self._spread, self._n, self._first)
        )
        gamma, log_gamma = quadrature.gamma_nodes(np.maximum(a, 1e-3), z.x[:, 0])
        excess, log_excess = quadrature.gamma_nodes(1.0, z.x[:, 1])
        shape = self.known.get("shape", gamma / spread) + 0 * gamma
        scale = np.maximum(first * np.exp(-excess / (n * shape)), 1e-280)
        log_weight = z.log_weight + log_excess + log_gamma
        params = {"shape": shape[..., None], "scale": scale[..., None]}
        return Points(params, log_weight[..., None], z.outermost[:, None])

    def _mean(self, target: str, t: Times) -> Array:
        if target == "shape":
            return self._a / self._spread
        if target == "scale":
            return self._mean_scale()
        if t is None or target == "quantile":
            return super()._mean(target, t)
        n, log_ratio = self._n, np.log(t[:, 0] / self._first)
        exponent = np.where(log_ratio < 0, -n * log_ratio, log_ratio)
        if "shape" in self.known:
            shape = self.known["shape"] + 0 * self._a
            decay = np.exp(-shape * exponent)
            weighted = shape * decay
        else:
            shape = self._a / self._spread
            decay = np.exp(-self._a * np.log1p(exponent / self._spread))
            weighted = self._a / (self._spread + exponent) * decay
        if target == "hazard":
            return np.where(log_ratio < 0, weighted, shape) / np.maximum(t[:, 0], 1e-300)
        return np.where(log_ratio < 0, 1 - decay / (n + 1), decay / (1 + 1 / n))

    def _mean_scale(self) -> Array:
        """Given the shape it is x₁ · nα/(nα + 1), which leaves one integral."""
        z = quadrature.standard_nodes(1, 0.2, 5.0)
        gamma, log_gamma = quadrature.gamma_nodes(np.maximum(self._a, 1e-3)[:, None], z.x[:, 0])
        power = self._n[:, None] * self.known.get("shape", gamma / self._spread[:, None])
        weight = quadrature.normalised(z.log_weight + log_gamma)[0]
        return self._first * (weight * power / (power + 1)).sum(1)

    def _under_loss(self, target: str, t: Times) -> Array:
        loss, c = self.loss
        value = super()._under_loss(target, t)
        if "shape" in self.known:
            return value
        # Shapes near 0 make these diverge, however little of the posterior lies there.
        too_large = target in ("mean", "quantile") and (c is None or c < 0)
        too_small = target in ("scale", "quantile") and loss == "entropy" and not self.known
        return value * np.nan if too_large or (too_small and c and c > 0) else value

    def _quantiles(self, target: str, t: Times, tails: list[float]) -> Array:
        from scipy.special import gammaincinv

        q = np.array(tails)[:, None]
        if "shape" in self.known:
            scale = self._first * q ** (1 / (self._n * self.known["shape"]))
            params = {"shape": self.known["shape"] + 0 * scale, "scale": scale}
        elif target == "shape" or "scale" in self.known:
            shape = gammaincinv(self._a, q) / self._spread
            params = {"shape": shape, "scale": self._first + 0 * shape}
        elif target == "scale":
            return self._first * np.exp(-self._spread * np.expm1(-np.log(q) / self._a) / self._n)
        elif target == "reliability" and t is not None:
            return np.exp(-self._hazard_quantiles(t[:, 0], 1 - q))
        else:
            return super()._quantiles(target, t, tails)
        # With one unknown, every target rises or falls with it.
        return np.sort(Pareto._of(params)._raw_value(target, None if t is None else t[:, 0]), 0)

    def _hazard_quantiles(self, t: Array, q: Array) -> Array:
        """H(t) = c·G + E/n, with G ~ Gamma(a) and E exponential, has a closed-form cdf."""
        from scipy.special import gammainc, gammaincinv, gammaln, hyp1f1

        a, n, c = self._a, self._n, np.log(t / self._first) / self._spread
        below_first = np.maximum(-(np.log1p(-q) + a * np.log1p(-n * np.minimum(c, 0))) / n, 0)
        c = np.where(c > 1e-12, c, np.nan)

        def equation(log_hazard: Array) -> tuple[Array, Array]:
            u = np.exp(log_hazard) / c
            lag = np.exp(a * np.log(u) - u - gammaln(a + 1)) * hyp1f1(1, a + 1, (1 - n * c) * u)
            # Far above the gamma's mass the series overflows, and has a plain limit.
            limit = np.exp(-n * c * u - a * np.log1p(-n * c))
            lag = np.where((1 - n * c) * u > a + 10 * np.sqrt(a) + 40, limit, lag)
            return q - gammainc(a, u) + lag, -n * c * u * lag

        start = np.log(c * gammaincinv(a, q) + 1 / n)
        return np.where(np.isnan(c), below_first, np.exp(find_root(equation, start, 1e-6)))


class ParetoFit(Fit[Pareto]):
    """The scale's estimate is not normal, so the default intervals come from exact pivots.

    2·shape·S ~ χ²(2r − 2) for complete and Type-II data; under other censoring this is an
    approximation. The same pivots give Jeffreys' credible intervals, so one code serves both.
    """

    def _has_interval(self, target: str, method: str | None = None) -> bool:
        return method is None or self._is_regular(target)

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        if method is None:
            return ParetoPosterior(self._samples[0], self.known)._interval(target, t, level, None)
        return super()._interval(target, t, level, method)
