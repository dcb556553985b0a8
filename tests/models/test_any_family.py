"""Families typed as papers print them, against formulas, SciPy and brute force."""

import math
from functools import partial

import numpy as np
import pytest
from literature import (
    CASES,
    Burr,
    ExponentiatedWeibull,
    Frechet,
    InverseRayleigh,
    Kumaraswamy,
    Lindley,
    LinearHazard,
    LogLogistic,
    Lomax,
    TransmutedExponential,
    judge,
    lomax,
    transmuted,
)
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

import relkit as rk

pytestmark = [
    pytest.mark.filterwarnings("error::RuntimeWarning"),
    pytest.mark.filterwarnings("ignore::relkit.ExtrapolationWarning"),
]
MODELS = [model for model, _, _ in CASES.values()]


def family(**members):
    """A family with the one parameter k."""
    return type("Mine", (rk.Distribution,), {"__annotations__": {"k": float}, **members})


def in_each_form(cdf, **members):
    return [
        family(cdf=cdf, **members),
        family(reliability=lambda m, t: 1 - cdf(m, t), **members),
        family(cumulative_hazard=lambda m, t: -np.log(1 - cdf(m, t)), **members),
        family(cumulative_hazard=lambda m, t: -np.log1p(-cdf(m, t)), **members),
    ]


@pytest.mark.parametrize("name", CASES)
def test_no_fit_is_lost_or_lower_than_scipy_s(name):
    _, lost, lower, rival = judge(name, reps=5, starts=3)
    assert rival[:, 1].any() and not lost.any() and not lower.any()


@pytest.mark.parametrize("name", CASES)
def test_every_function_follows_the_density(name):
    model, _, log_density = CASES[name]

    def area(end, power=0):
        def height(x):
            return np.exp((power + 1) * x + log_density(np.exp(x), *model.params.values()))

        middle = np.log(model.quantile(0.5))
        return integrate.quad(height, middle - 60, np.log(end), points=[middle], limit=200)[0]

    t = model.quantile([1e-4, 0.6, 0.9])
    assert_allclose([area(t[1]), area(t[2])], [0.6, 0.9], 1e-6)
    density = np.exp(log_density(t, *model.params.values()))
    assert_allclose([model.pdf(t), model.hazard(t)], [density, density / [0.9999, 0.4, 0.1]], 1e-6)
    if name == "Inverse Lomax":
        assert model.mean() == np.inf
    else:
        assert_allclose(model.mean(), area(model.quantile(1 - 1e-14), 1), 1e-5)


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_no_time_gives_nan_or_leaves_the_range(model):
    t = np.concatenate([[0], np.logspace(-300, 300, 241), [np.inf]])
    reliability = model.reliability(t)
    assert (reliability[0], reliability[-1]) == (1, 0) and (np.diff(reliability) < 1e-15).all()
    assert (model.pdf(t) >= 0).all()


def test_kumaraswamy():
    model = Kumaraswamy(2, 3)
    assert_allclose(model.pdf(0.9999), 6 * 0.9999 * (1 - 0.9999**2) ** 2, 1e-9)
    assert model.reliability(1.2) == model.pdf(1.2) == 0 and model.cdf([0, 7]).tolist() == [0, 1]
    assert model.quantile([0, 1]).tolist() == [0, 1]
    assert_allclose([model.cdf(1e-10), model.quantile(3e-20)], [3e-20, 1e-10], 1e-7)
    fit = Kumaraswamy.mle([0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99995])
    assert fit.params == pytest.approx({"a": 1.43851, "b": 0.411637}, rel=1e-5)
    with pytest.raises(rk.InputError, match=r"row 3, is 1.3: the support .* is \(0, 1\)"):
        Kumaraswamy.mle([0.2, 0.5, 1.3])
    with pytest.raises(rk.InputError, match="t, row 2"):
        model.cdf([0.5, -1])


@pytest.mark.parametrize(
    "model, n",
    [
        (Kumaraswamy(2, 0.5), 100),
        (Kumaraswamy(2, 3), 30),
        (Frechet(2, 1.5), 30),
        (Lindley(1.5), 30),
    ],
    ids=str,
)
def test_none_of_a_thousand_fits_is_lost(model, n):
    assert type(model).mle(model.sample(n, reps=1000, seed=1)).ok.all()


def test_frechet():
    assert_allclose(
        [Frechet(3, 10).quantile(0.5), Frechet(2, 1.5).mean()], [11.2995, 2.65868], 1e-5
    )
    twin = stats.invweibull(2, scale=1.5)
    hazards = np.random.default_rng(1).standard_exponential(500)
    assert_allclose(Frechet(2, 1.5).sample(500, seed=1).time, twin.isf(np.exp(-hazards)), 1e-9)
    assert Frechet(1, 2).mean() == Frechet(0.5, 2).mean() == np.inf
    assert_allclose(Frechet(1.05, 2).mean(), 2 * math.gamma(1 - 1 / 1.05), 1e-5)


@pytest.mark.parametrize("theta", [1, 2, 50, 1e-24, 1e18])
def test_inverse_rayleigh(theta):
    times = InverseRayleigh(theta).sample(200, seed=1).time
    assert stats.kstest(theta / times**2, "expon").pvalue > 0.01
    assert_allclose(InverseRayleigh.mle(times).params["theta"], 1 / np.mean(times**-2.0), 1e-6)


@pytest.mark.parametrize("unit", [1, 1e9, 1e-12])
def test_exponentiated_weibull_on_the_fluid(unit):
    fit = ExponentiatedWeibull.mle(rk.dataset("insulating_fluid").at(34).time * unit)
    assert_allclose([*fit.params.values()], [2.835080, 0.4597638, 2.678773 * unit], 1e-5)


@pytest.mark.parametrize("unit", [1e9, 1e-12])
@pytest.mark.parametrize(
    "name",
    [
        "Frechet",
        "Log-logistic",
        "Gompertz",
        "Lognormal",
        "Gamma",
        "Linear hazard",
        "Transmuted exponential",
    ],
)
def test_censored_fits_ignore_the_unit(name, unit):
    model = CASES[name][0]
    data, t = model.sample(40, r=30, seed=2), model.quantile(0.5)
    plain, scaled = (type(model).mle(rk.LifeData(data.time * u, data.failed)) for u in (1, unit))
    assert_allclose(scaled.mean() / unit, plain.mean(), 1e-4)
    assert_allclose(
        scaled.interval("reliability", t=t * unit), plain.interval("reliability", t=t), 2e-3
    )


@pytest.mark.parametrize("mine", in_each_form(lambda m, t: t**m.k / (1 + t**m.k)))
def test_tails_that_the_formula_rounds_away_keep_their_digits(mine):
    model, t = mine(3), np.array([1e-9, 1e-4, 1e3, 1e5, 1e9])
    assert_allclose([model.reliability(t), model.cdf(t)], [1 / (1 + t**3), 1 / (1 + t**-3)], 1e-6)
    assert_allclose(model.hazard(t), 3 * t**2 / (1 + t**3), 1e-6)
    assert model.reliability(1e200) == 0


@pytest.mark.parametrize("name, unit", [("Lomax, n = 5", 1e-12), ("Dagum", 1e9)])
def test_the_same_samples_are_fitted_and_refused_in_any_unit(name, unit):
    model = CASES[name][0]
    batch = model.sample(25, r=18, reps=12, seed=7)
    plain, scaled = (type(model).mle(rk.LifeData(batch.time * u, batch.failed)) for u in (1, unit))
    assert_allclose(scaled.loglik + 18 * np.log(unit), plain.loglik, 1e-7)
    with pytest.raises(rk.InputError, match="No finite estimate: the likelihood keeps climbing"):
        type(model).mle(batch[plain.ok.argmin()])


def test_a_formula_that_cannot_be_traced_says_when_its_digits_are_gone():
    members = {"cdf": lambda m, t: stats.expon.cdf(t, scale=m.k)}
    with pytest.raises(rk.InputError, match="no hazard at 100.*rounding"):
        family(**members)(2).hazard([1, 100])
    helped = family(**members, pdf=lambda m, t: np.exp(-t / m.k) / m.k)
    assert_allclose(helped(2).hazard([1, 100]), 0.5, 1e-7)


@pytest.mark.parametrize(
    "cdf",
    [
        lambda m, t: 1 - math.exp(-t / m.k) if t > 0 else 0,
        lambda m, t: rk.Weibull(1, m.k).cdf(t),
        lambda m, t: np.where(t > 0, 1 - np.exp(-t / m.k), 0),
    ],
)
def test_formulas_in_other_styles(cdf):
    mine = family(cdf=cdf)
    assert_allclose(mine.mle([1, 2, 6]).params["k"], 3, 1e-6)
    assert_allclose(mine([1, 2]).quantile([0.5, 0.75]), np.log([[2, 4], [4, 16]]), 1e-8)


def test_a_family_may_build_on_its_parent_s_cdf():
    class Exponentiated(Kumaraswamy):
        power: float

        def cdf(self, t):
            return super().cdf(t) ** self.power

        def pdf(self, t):
            base = self.a * self.b * t ** (self.a - 1) * (1 - t**self.a) ** (self.b - 1)
            return self.power * base * self.cdf(t) ** (1 - 1 / self.power)

    assert_allclose(Exponentiated(2, 1, 2).pdf([0.5, 2]), [4 * 0.5**3, 0])


def test_a_support_that_starts_above_zero():
    mine = family(cdf=lambda m, t: 1 - (2 / t) ** m.k, support=(2, np.inf))
    assert_allclose([*mine(3).reliability([1, 4]), mine(3).mean()], [1, 1 / 8, 3])
    data = rk.LifeData([1, 3, 4, 9], [0, 1, 1, 0])
    assert_allclose(mine.mle(data).params["k"], rk.Pareto.mle(data, scale=2).params["shape"], 1e-6)
    with pytest.raises(rk.InputError, match="row 1.*support"):
        mine.mle([1, 3])


@pytest.mark.parametrize(
    "strength, stress, expected",
    [(Kumaraswamy(2, 2), Kumaraswamy(2, 3), 0.6), (Lindley(1), Lindley(2), 0.716049)],
)
def test_stress_strength(strength, stress, expected):
    assert_allclose(rk.Cascade(strength, stress, units=1).reliability(), expected, 1e-6)


@pytest.mark.parametrize(
    "members, fault",
    [
        ({"cdf": lambda m, t: np.exp(-m.k * t)}, "falls"),
        ({"cdf": lambda m, t: t * np.exp(-m.k * t)}, "falls"),
        ({"cdf": lambda m, t: t**m.k}, "above 1"),
        ({"cdf": lambda m, t: 1 - (1 - t**2) ** m.k}, "falls"),
        ({"cdf": lambda m, t: 1 - (m.k / t) ** 2}, "below 0"),
        ({"cumulative_hazard": lambda m, t: t + m.k * np.sin(t)}, "falls"),
        ({"cdf": lambda m, t: t / m.k, "support": (0, 1)}, "t = 1, its cdf is 0.5, not 1"),
        ({"cdf": lambda m, t: (1 - np.sqrt(1 - t)) / m.k}, "t = 1, its formula gives no number"),
        ({"cdf": lambda m, t: 1 - np.exp(-m.k * t), "pdf": lambda m, t: np.exp(-m.k * t)}, "pdf"),
        ({"cumulative_hazard": lambda m, t: m.k * t, "pdf": lambda m, t: np.exp(-t)}, "pdf"),
        ({"cumulative_hazard": lambda m, t: m.k * t, "time_at": lambda m, h: h * m.k}, "time_at"),
    ],
)
def test_a_formula_that_is_no_distribution_is_refused(members, fault):
    with pytest.raises(rk.InputError, match=f"(?=.*not a distribution: at t = ).*{fault}"):
        family(**members)(2)


@pytest.mark.parametrize("method, prior", [("mle", {}), ("bayes", {"k": rk.Gamma(2, 1)})])
@pytest.mark.parametrize(
    "members",
    [
        {"cdf": lambda m, t: np.exp(-m.k * t)},
        {"cdf": lambda m, t: 1 - np.exp(-m.k * t), "pdf": lambda m, t: np.exp(-m.k * t)},
    ],
)
def test_estimators_blame_the_formula_and_not_the_data(members, method, prior):
    with pytest.raises(rk.InputError, match="not a distribution"):
        getattr(family(**members), method)([1, 2, 6], **prior)


def test_an_estimate_at_which_the_formula_is_no_distribution_is_not_returned():
    class Unbounded(TransmutedExponential):
        domains = {"lam": "real"}

    batch = TransmutedExponential(1, -0.7).sample(30, reps=20, seed=1)
    fit = Unbounded.mle(batch)
    assert 0 < fit.ok.sum() < 20 and (np.abs(fit.params["lam"][fit.ok]) < 1.01).all()
    with pytest.raises(rk.InputError, match="not a distribution.*domains"):
        Unbounded.mle(batch[fit.ok.argmin()])


@pytest.mark.parametrize(
    "members, cause",
    [
        ({"support": ("k", np.inf)}, "depends on its parameters"),
        ({"support": property(lambda m: (m.k, np.inf))}, "depends on its parameters"),
        ({"support": (1, 0)}, "first and last possible times"),
        ({"support": (-np.inf, np.inf)}, "from 0 up"),
        ({"domains": {"k": (1, -1)}}, "low first"),
        ({"domains": {"k": (0, 1)}}, "k is 2.*from 0 to 1"),
    ],
)
def test_a_declaration_that_cannot_work_is_refused(members, cause):
    with pytest.raises(rk.InputError, match=cause):
        family(cdf=lambda m, t: 1 - np.exp(-m.k * t), **members)(2)


def test_an_estimate_on_the_boundary_is_reported_with_its_intervals():
    batch = TransmutedExponential(1, -0.7).sample(30, reps=40, seed=1)
    fits = TransmutedExponential.mle(batch)
    assert fits.ok.all() and (fits.on_boundary == (np.abs(fits.params["lam"]) == 1)).all()
    i = (fits.params["lam"] == -1).argmax()
    fit, times = TransmutedExponential.mle(batch[i]), batch.time[i]
    assert fit.on_boundary and "boundary of lam" in repr(fit) and np.isnan(fit.se["lam"])

    rate, lam = np.meshgrid(np.linspace(0.2, 3, 500), np.linspace(-1, 1, 400))
    loglik = transmuted(times[:, None, None], 1, 1 / rate, lam).sum(0)
    likely = loglik > fit.loglik - stats.chi2.ppf(0.95, 1) / 2
    g = -np.expm1(-rate)
    for target, t, values in [("lam", None, lam), ("reliability", 1, 1 - g - lam * g * (1 - g))]:
        ends = values[likely].min(), values[likely].max()
        assert_allclose(fit.interval(target, t=t), ends, atol=0.01)
    in_batch = np.array(fits.interval("reliability", t=[1, 2]))[:, i]
    assert_allclose(in_batch, fit.interval("reliability", t=[1, 2]), 1e-4)
    with pytest.raises(rk.InputError, match="no smooth maximum"):
        fit.interval("lam", method="wald")


def test_a_nonnegative_parameter_may_be_estimated_as_zero():
    times = rk.Weibull(4, 1000).sample(30, seed=1).time
    fit = LinearHazard.mle(times)
    assert fit.params == pytest.approx({"a": 0, "b": 2 / np.mean(times**2)}, rel=1e-6, abs=0)
    assert fit.interval("a")[0] == 0 < fit.interval("a")[1] < 1e-3


def test_a_beta_prior_is_stretched_over_the_range():
    times = TransmutedExponential(1, -0.5).sample(30, seed=3).time
    posterior = TransmutedExponential.bayes(times, rate=rk.Gamma(2, 1), lam=rk.Beta(2, 3))
    rate, lam = np.meshgrid(np.linspace(0.05, 4, 300), np.linspace(-1, 1, 301))
    weight = np.exp(transmuted(times[:, None, None], 1, 1 / rate, lam).sum(0))
    weight *= stats.gamma.pdf(rate, 2) * stats.beta.pdf(lam, 2, 3, -1, 2)
    g = -np.expm1(-rate)
    expected = [np.average(v, weights=weight) for v in (rate, lam, 1 - g - lam * g * (1 - g))]
    assert_allclose([*posterior.params.values(), posterior.reliability(1)], expected, atol=1e-3)
    assert "[-1, 1]" in repr(posterior)


def test_a_loss_that_needs_a_positive_parameter_is_refused_for_a_signed_one():
    posterior = TransmutedExponential.bayes([1, 2, 6], rate=0.3, lam=rk.Beta(1, 1))
    with pytest.raises(rk.InputError, match="No Bayes estimate of lam"):
        posterior.under("entropy", 1).estimate("lam")


def test_cancellations_inside_a_formula_keep_their_digits():
    nested = family(cdf=lambda m, t: 1 - (1 - (1 - np.exp(-t)) ** 3) ** m.k)
    assert_allclose(nested(0.05).reliability(100), (3 * np.exp(-100)) ** 0.05, 1e-10)
    assert_allclose(ExponentiatedWeibull(0.1, 1, 1).quantile(1e-3), 1e-30, 1e-8)
    assert_allclose(Lomax(1e15, 1e15).reliability(1), np.exp(-1), 1e-10)


def test_the_higher_of_two_peaks_is_found():
    times = np.array([0.001, 3.0, 9.0, 20.0, 90.0])
    scales = np.geomspace(1e-6, 1e6, 20_000)[:, None]
    profile = lomax(times, 1 / np.log1p(times / scales).mean(1, keepdims=True), scales).sum(1)
    assert (np.diff(np.sign(np.diff(profile))) < 0).sum() == 2
    assert_allclose(Lomax.mle(times).loglik, profile.max(), 1e-6)


def test_a_peak_below_the_limit_says_so():
    batch = Lomax(2, 10).sample(5, reps=100, seed=1)
    fits = Lomax.mle(batch)
    limit = rk.Exponential.mle(batch).loglik
    assert fits.only_local.any() and (fits.only_local == (fits.loglik < limit - 1e-6)).all()
    assert "climbs higher" in repr(Lomax.mle(batch[fits.only_local.argmax()]))


def test_a_ridge_towards_the_weibull_is_not_taken_for_a_peak():
    times = Burr(2, 1.5, 10).sample(50, reps=149, seed=1).time[148]
    with pytest.raises(rk.InputError, match="keeps climbing as d runs to ∞"):
        Burr.mle(times)


def test_each_refusal_gives_its_own_cause():
    with pytest.raises(rk.InputError, match="No finite estimate.*runs to ∞"):
        Lomax.mle([4, 5, 6])
    with pytest.raises(rk.InputError, match="no spread"):
        LogLogistic.mle([7, 7, 7])

    class Twice(rk.Distribution):
        a: float
        b: float

        def cdf(self, t):
            return 1 - np.exp(-self.a * self.b * t)

    with pytest.raises(rk.InputError, match="^The search found no smooth peak.*same job"):
        Twice.mle([1, 2, 6])


@pytest.mark.parametrize(
    "data",
    [
        rk.LifeData(np.logspace(-7, 8, 16)),
        rk.LifeData([3, 5, 8, 9, 10], [1, 1, 1, 1, 0], [1, 1, 1, 1, 396]),
        rk.LifeData([1, 2, 3], count=[40, 300, 25]),
        rk.LifeData([0, 1, 2, 4], [0, 1, 1, 1]),
        rk.Weibull(200, 1000).sample(40, r=20, seed=1),
        rk.Weibull(5, 1e9).sample(40, seed=1),
    ],
)
def test_hard_data_give_the_weibull_s_own_answer(data):
    class Typed(rk.Distribution):
        c: float
        s: float

        def cdf(self, t):
            return 1 - np.exp(-((t / self.s) ** self.c))

    fit, right = Typed.mle(data), rk.Weibull.mle(data)
    assert_allclose([*fit.params.values()], [*right.params.values()], 1e-5)
    assert_allclose(fit.interval("c"), right.interval("shape"), 1e-3)


def test_from_scipy():
    data = stats.burr12.rvs(2, 1.5, scale=10, size=200, random_state=1)
    c, d, _, scale = stats.burr12.fit(data, floc=0, optimizer=partial(optimize.fmin, xtol=1e-8))
    assert Burr.mle(data).params == pytest.approx({"c": c, "d": d, "scale": scale}, rel=1e-4)
    assert_allclose(Burr(2, 1.5, 10).mean(), stats.burr12.mean(2, 1.5, scale=10), 1e-7)


@pytest.mark.parametrize(
    "twin",
    [
        stats.lognorm(3),
        stats.invgauss(0.5),
        stats.nakagami(2),
        stats.halfnorm(),
        stats.fisk(3),
        stats.fatiguelife(1),
    ],
    ids=lambda twin: twin.dist.name,
)
def test_scipy_s_families_keep_their_values(twin):
    model, q = rk.from_scipy(twin.dist)(*twin.args, scale=1), [1e-9, 0.5, 0.999]
    assert_allclose([*model.quantile(q), model.mean()], [*twin.ppf(q), twin.mean()], 1e-6)
    data = model.sample(100, r=80, seed=1)
    assert type(model).mle(data).loglik > model.loglik(data)


@pytest.mark.parametrize(
    "distribution, cause",
    [
        (stats.norm, "negative values"),
        (stats.beta, "depends on its parameters"),
        (stats.pareto, "depends on its parameters"),
        (stats.genpareto, "depends on its parameters"),
        (stats.erlang, "whole number"),
        (stats.poisson, "continuous"),
        (stats.gamma(2), "without brackets"),
    ],
)
def test_from_scipy_refuses_with_the_cause(distribution, cause):
    with pytest.raises(rk.InputError, match=cause):
        rk.from_scipy(distribution)


def test_an_arabic_name_shows_wherever_the_family_is_named():
    rk.set_language("ar")
    truth = Kumaraswamy(2, 3)
    data = truth.sample(30, seed=1)
    ranking = rk.rank(data, [Kumaraswamy, rk.Weibull], reps=20, seed=1)
    study = rk.compare([truth, rk.Weibull(2, 1)], {"MLE": rk.Weibull.mle}, n=9, t=0.5, reps=5)
    titles = " ".join(ax.get_title() for ax in ranking.plot().axes)
    for shown in (repr(Kumaraswamy.mle(data)), repr(ranking), repr(study), titles):
        assert "كوماراسوامي" in shown and "Kumaraswamy" not in shown


@pytest.mark.parametrize("model", [Kumaraswamy(2, 3), Frechet(2, 1.5)], ids=repr)
def test_fits_and_posteriors_plot_finite_curves(model):
    data, priors = model.sample(25, seed=1), dict.fromkeys(model.params, rk.Gamma(2, 1))
    for result in (type(model).mle(data), type(model).bayes(data, **priors)):
        lines = [line for ax in result.plot().axes for line in ax.lines]
        assert lines and all(np.isfinite(line.get_ydata()).all() for line in lines)
        low, high = result.interval("reliability", t=model.quantile(0.5))
        assert 0 < low < result.reliability(model.quantile(0.5)) < high < 1


def test_a_study_counts_its_failures_by_cause():
    truth = Lomax(2, 10)
    rk.set_language("en")
    plan = {"t": 0.5, "targets": "reliability", "reps": 40, "seed": 1, "level": None}
    study = rk.compare(truth, {"MLE": Lomax.mle}, n=8, stop=1.0, **plan)
    causes = study.failures["MLE"]
    assert sum(causes.values()) == study.table.failed_fits[0]
    assert any("0 failed" in cause for cause in causes) and any("runs to" in c for c in causes)
    assert all(f"{count} in all: {cause}" in repr(study) for cause, count in causes.items())

    study = rk.compare(rk.Weibull(3, 0.7), {"MLE": Kumaraswamy.mle}, n=8, **plan)
    assert 0 < sum(study.failures["MLE"].values()) == study.table.failed_fits[0] < 40
    assert ["support" in cause for cause in study.failures["MLE"]] == [True]


@pytest.mark.parametrize(
    "life, says", [(Burr(2, 1.5, 10), True), (rk.GeneralizedExponential(2, 1), False)]
)
def test_a_study_says_when_a_system_s_estimator_fits_another_family(life, says):
    study = rk.compare(rk.Cascade(life, life), {"MLE": rk.Cascade.mle}, n=20, reps=10, seed=1)
    assert ("fits GeneralizedExponential, but the samples come from" in repr(study)) == says


@pytest.mark.parametrize(
    "twin",
    [
        rk.Pareto(30, 2),
        rk.HalfLogistic(1000, 1),
        rk.Weibull(200, 1e9),
        rk.MixtureHazard(1, 0),
        rk.GeneralizedExponential(0.1, 1),
    ],
    ids=repr,
)
def test_a_subclass_of_the_package_s_own_family_may_restate_a_formula(twin):
    mine = type("Mine", (type(twin),), {"pdf": lambda m, t: m.hazard(t) * m.reliability(t)})
    data = mine(*twin.params.values()).sample(20, seed=1)
    assert_allclose(mine.mle(data).loglik, type(twin).mle(data).loglik)


def test_classes_written_for_the_first_release_keep_working():
    class Old(rk.Distribution):
        support: float
        name: float
        arabic_name: float = 1.0

        def cumulative_hazard(self, t):
            return self.arabic_name * (t / self.support) ** self.name

        def pdf(self, x, log=False):
            density = self.hazard(x) * self.reliability(x)
            return np.log(density) if log else density

        def cdf(self, t):
            return 0.0 if t < 0 else 1 - math.exp(-((t / self.support) ** self.name))

    class Complete(rk.Distribution):
        rate: float
        cumulative_hazard = lambda self, t: self.rate * t  # noqa: E731
        log_hazard = lambda self, t: np.log(self.rate) + 0 * t  # noqa: E731
        time_at = lambda self, hazard: hazard / self.rate  # noqa: E731
        mean = lambda self: "mine"  # noqa: E731
        support = lambda self: "mine"  # noqa: E731

    late = family(
        cumulative_hazard=lambda m, t: m.k * np.log(t / 3), time_at=lambda m, h: 3 * np.exp(h / m.k)
    )
    assert_allclose(late.mle([4, 9]).params["k"], 2 / np.log(4), 1e-6)
    old, twin = Old(10, 2), rk.Weibull(2, 10)
    assert_allclose([old.pdf(x=3, log=True), old.cdf(-1)], [np.log(twin.pdf(3)), 0])
    data = old.sample(30, r=20, seed=1)
    assert_allclose(data.time, twin.sample(30, r=20, seed=1).time, 1e-12)
    assert_allclose(Old.mle(data, arabic_name=1).loglik, rk.Weibull.mle(data).loglik)
    assert Complete(2).mean() == Complete(2).support() == "mine"
    assert_allclose(Complete.mle([1, 2, 6]).params["rate"], 1 / 3, 1e-6)


def test_a_cdf_that_never_reaches_1_is_refused():
    class LostConstant(rk.Distribution):
        rate: float

        def cdf(self, t):
            return 0.8 * (1 - np.exp(-self.rate * t))

    for call in (lambda: LostConstant(1), lambda: LostConstant.mle([1, 2, 3])):
        with pytest.raises(rk.InputError, match=r"at t = \d.*levels off at 0.8, below 1"):
            call()
