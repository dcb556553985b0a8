"""Families as papers print them, each with a log-density written apart, and a SciPy search."""

import numpy as np
from numpy import exp, expm1, log, log1p, logaddexp
from scipy import optimize, special, stats

import relkit as rk


class Kumaraswamy(rk.Distribution):
    a: float
    b: float
    support = (0, 1)
    arabic_name = "كوماراسوامي"

    def cdf(self, t):
        return 1 - (1 - t**self.a) ** self.b


class ToppLeone(rk.Distribution):
    v: float
    support = (0, 1)

    def cdf(self, t):
        return (2 * t - t**2) ** self.v


class UnitGompertz(rk.Distribution):
    a: float
    b: float
    support = (0, 1)

    def cdf(self, t):
        return exp(-self.a * (t**-self.b - 1))


class Frechet(rk.Distribution):
    k: float
    s: float

    def cumulative_hazard(self, t):
        return -log(1 - exp(-((self.s / t) ** self.k)))


class InverseRayleigh(rk.Distribution):
    theta: float

    def cdf(self, t):
        return exp(-self.theta / t**2)


class InverseLomax(rk.Distribution):
    a: float
    s: float

    def cdf(self, t):
        return (1 + self.s / t) ** -self.a


class Lindley(rk.Distribution):
    theta: float

    def reliability(self, t):
        return (1 + self.theta * t / (1 + self.theta)) * exp(-self.theta * t)


class Lomax(rk.Distribution):
    a: float
    s: float

    def cdf(self, t):
        return 1 - (1 + t / self.s) ** -self.a


class LogLogistic(rk.Distribution):
    b: float
    s: float

    def cdf(self, t):
        return (t / self.s) ** self.b / (1 + (t / self.s) ** self.b)


class Gompertz(rk.Distribution):
    a: float
    b: float

    def cdf(self, t):
        return 1 - exp(-self.a / self.b * (exp(self.b * t) - 1))


class Chen(rk.Distribution):
    lam: float
    b: float

    def reliability(self, t):
        return exp(self.lam * (1 - exp(t**self.b)))


class Lognormal(rk.Distribution):
    mu: float
    sigma: float
    domains = {"mu": "real"}

    def cdf(self, t):
        return stats.norm.cdf((log(t) - self.mu) / self.sigma)


class LinearHazard(rk.Distribution):
    a: float
    b: float
    domains = {"a": "nonnegative", "b": "nonnegative"}

    def cdf(self, t):
        return 1 - exp(-self.a * t - self.b * t**2 / 2)


class TransmutedExponential(rk.Distribution):
    rate: float
    lam: float
    domains = {"lam": (-1, 1)}

    def cdf(self, t):
        g = 1 - exp(-self.rate * t)
        return (1 + self.lam) * g - self.lam * g**2


class TransmutedWeibull(rk.Distribution):
    c: float
    s: float
    lam: float
    domains = {"lam": (-1, 1)}

    def cdf(self, t):
        g = 1 - exp(-((t / self.s) ** self.c))
        return (1 + self.lam) * g - self.lam * g**2


class ExponentiatedWeibull(rk.Distribution):
    a: float
    c: float
    s: float

    def cdf(self, t):
        return (1 - exp(-((t / self.s) ** self.c))) ** self.a


class Dagum(rk.Distribution):
    a: float
    p: float
    s: float

    def cdf(self, t):
        return (1 + (t / self.s) ** -self.a) ** -self.p


class MarshallOlkinWeibull(rk.Distribution):
    alpha: float
    c: float
    s: float

    def reliability(self, t):
        r = exp(-((t / self.s) ** self.c))
        return self.alpha * r / (1 - (1 - self.alpha) * r)


Burr = rk.from_scipy(stats.burr12)
GammaLife = rk.from_scipy(stats.gamma)


def weibull(t, c, s):
    z = c * log(t / s)
    return log(c / t) + z - exp(z)


def transmuted(t, c, s, lam):
    return weibull(t, c, s) + log(1 - lam + 2 * lam * exp(-((t / s) ** c)))


def burr(t, c, d, s):
    return log(c * d / t) - logaddexp(0, -c * log(t / s)) - d * logaddexp(0, c * log(t / s))


@np.errstate(all="ignore")
def exponentiated(t, a, c, s):
    z = c * log(t / s)
    log_g = np.where(z < -30, z, np.where(z < 0, log(-expm1(-exp(z))), log1p(-exp(-exp(z)))))
    return log(a * c / t) + (z - log_g) - exp(z) + a * log_g


def marshall_olkin(t, alpha, c, s):
    h = (t / s) ** c
    return log(alpha) + weibull(t, c, s) - 2 * log(alpha * exp(-h) - expm1(-h))


def kumaraswamy(t, a, b):
    return log(a * b) + (a - 1) * log(t) + (b - 1) * log(-expm1(a * log(t)))


def lomax(t, a, s):
    return log(a / s) - (a + 1) * log1p(t / s)


#: name: (true model, sample size, log-density)
CASES = {
    "Kumaraswamy": (Kumaraswamy(2, 3), 30, kumaraswamy),
    "Kumaraswamy, b = 0.5": (Kumaraswamy(2, 0.5), 100, kumaraswamy),
    "Topp-Leone": (
        ToppLeone(0.6),
        30,
        lambda t, v: log(2 * v * (1 - t)) + (v - 1) * log(t * (2 - t)),
    ),
    "Unit Gompertz": (
        UnitGompertz(0.5, 2),
        30,
        lambda t, a, b: log(a * b) - (b + 1) * log(t) - a * expm1(-b * log(t)),
    ),
    "Frechet": (Frechet(2, 1.5), 30, lambda t, k, s: weibull(1 / t, k, 1 / s) - 2 * log(t)),
    "Inverse Rayleigh": (InverseRayleigh(50), 30, lambda t, h: log(2 * h / t**3) - h / t**2),
    "Inverse Lomax": (
        InverseLomax(2, 300),
        30,
        lambda t, a, s: lomax(1 / t, a, 1 / s) - 2 * log(t),
    ),
    "Lindley": (Lindley(1.5), 30, lambda t, h: log(h**2 / (1 + h)) + log1p(t) - h * t),
    "Lomax, n = 5": (Lomax(2, 10), 5, lomax),
    "Log-logistic": (LogLogistic(3, 2e6), 30, lambda t, b, s: burr(t, b, 1, s)),
    "Gompertz": (Gompertz(0.01, 0.02), 30, lambda t, a, b: log(a) + b * t - a / b * expm1(b * t)),
    "Chen": (
        Chen(0.5, 0.7),
        30,
        lambda t, m, b: log(m * b * t ** (b - 1)) + t**b - m * expm1(t**b),
    ),
    "Lognormal": (
        Lognormal(-3, 1.2),
        30,
        lambda t, m, s: -(((log(t) - m) / s) ** 2) / 2 - log(s * t * (2 * np.pi) ** 0.5),
    ),
    "Gamma": (
        GammaLife(0.7, 40),
        30,
        lambda t, a, s: a * log(t / s) - t / s - log(t) - special.gammaln(a),
    ),
    "Linear hazard": (
        LinearHazard(0.3, 1),
        30,
        lambda t, a, b: log(a + b * t) - a * t - b * t**2 / 2,
    ),
    "Transmuted exponential": (
        TransmutedExponential(1, -0.7),
        30,
        lambda t, rate, lam: transmuted(t, 1, 1 / rate, lam),
    ),
    "Transmuted Weibull": (TransmutedWeibull(1.5, 100, 0.5), 50, transmuted),
    "Exponentiated Weibull": (ExponentiatedWeibull(2, 0.8, 50), 50, exponentiated),
    "Dagum": (Dagum(3, 0.7, 5), 50, lambda t, a, p, s: burr(1 / t, a, p, 1 / s) - 2 * log(t)),
    "Marshall-Olkin Weibull": (MarshallOlkinWeibull(2, 1.5, 10), 50, marshall_olkin),
    "Burr XII": (Burr(2, 1.5, 10), 50, burr),
}


@np.errstate(all="ignore")
def scipy_search(truth, log_density, times, starts):
    """The highest of several searches: its height, and whether it is a maximum or a way out.

    The first starts at the truth. Positive parameters move on their logarithm, within e^±12 of
    the truth; a search that ends beyond e^±9 is taken to be running away.
    """
    kinds = [truth.domains.get(name, "positive") for name in truth.params]
    logged = np.array([kind == "positive" for kind in kinds])
    true = np.array([*truth.params.values()])
    centre = np.where(logged, log(np.abs(true)), true)
    ranges = {"nonnegative": (0, 1e3), "real": (-1e3, 1e3)}
    bounds = np.array(
        [
            ranges.get(k, (c - 12, c + 12) if k == "positive" else k)
            for k, c in zip(kinds, centre, strict=True)
        ]
    )
    steps = 1e-6 * np.vstack([np.zeros(len(true)), np.eye(len(true)), -np.eye(len(true))])

    def loss(x):
        points = x + steps
        values = -log_density(times, *np.where(logged, exp(points), points).T[..., None]).sum(1)
        if not np.isfinite(values).all():
            return 1e10, np.zeros(len(x))
        return values[0], np.subtract(*np.split(values[1:], 2)) / 2e-6

    rng, ends = np.random.default_rng(0), []
    for i in range(starts):
        start = (centre + (i > 0) * rng.uniform(-2.5, 2.5, len(true))).clip(*bounds.T)
        options = {"ftol": 1e-14, "gtol": 1e-7}
        ends.append(optimize.minimize(loss, start, jac=True, bounds=bounds, options=options))
    best = min(ends, key=lambda end: end.fun)
    return -best.fun, (np.abs(best.x - centre)[logged] < 9).all()


def judge(name, reps, starts, rival=None):
    """Fit seeded samples; say which are lost or lower, and what SciPy found for each."""
    truth, n, log_density = CASES[name]
    batch = truth.sample(n, reps=reps, seed=1)
    fit = type(truth).mle(batch)
    if rival is None:
        rival = np.array([scipy_search(truth, log_density, t, starts) for t in batch.time])
    height, interior = rival[:, 0], rival[:, 1] == 1
    with np.errstate(all="ignore"):
        ours = log_density(batch.time, *(v[:, None] for v in fit.params.values())).sum(1)
    return fit, interior & ~fit.ok, interior & (ours < height - 1e-6), rival
