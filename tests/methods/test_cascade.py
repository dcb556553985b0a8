import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import relkit as rk
from relkit.methods.diagnostics import effective_size, split_r_hat

GE = rk.GeneralizedExponential
FLUID = rk.dataset("insulating_fluid")
PAIR = FLUID.at(34), FLUID.at(36)
NAMES = ("strength_shape", "stress_shape", "rate")


@pytest.mark.parametrize("attenuation", [1, 0.6, 1.3])
@pytest.mark.parametrize(
    "strength, stress",
    [
        (GE(0.5, 2), GE(3, 2)),
        (GE(0.05, 1), GE(0.02, 1)),
        (rk.Weibull(200, 3), rk.Exponential(0.3)),
        (rk.Pareto(2, 1.5), rk.HalfLogistic(1, 2)),
    ],
    ids=repr,
)
def test_each_units_share_against_a_simulated_system(strength, stress, attenuation):
    n = 100_000
    met = stress.sample(n, seed=1).time[:, None] * attenuation ** np.arange(4)
    holds = strength.sample(4, reps=n, seed=2).time > met
    first = holds & (holds.cumsum(1) == 1)
    system = rk.Cascade(strength, stress, units=4, attenuation=attenuation)
    assert_allclose(system.contributions(), first.mean(0), atol=4 * 0.5 / n**0.5)
    assert_allclose(system.reliability(), system.contributions().sum())


def test_any_two_models_against_scipys_integral():
    strength, stress = stats.pareto(2, scale=1.5), stats.weibull_min(0.7, scale=2)
    breaks = integrate.quad(
        lambda s: strength.cdf(s) * strength.cdf(0.7 * s) * stress.pdf(s), 1.5 / 0.7, np.inf
    )
    system = rk.Cascade(rk.Pareto(2, 1.5), rk.Weibull(0.7, 2), attenuation=0.7)
    assert_allclose(system.reliability(), 1 - breaks[0], 1e-7)


def test_separate_rates_are_two_separate_fits():
    fit = rk.Cascade.mle(*PAIR, common_rate=False)
    alone = [GE.mle(data) for data in PAIR]
    assert_allclose(fit.loglik, sum(one.loglik for one in alone))
    assert_allclose(list(fit.se.values()), [se for one in alone for se in one.se.values()], 1e-5)
    assert_allclose(fit.reliability(), rk.Cascade(*(one.model for one in alone)).reliability())


@pytest.mark.parametrize("plan", [{}, {"r": 45}], ids=str)
def test_the_interval_for_a_system_covers(plan):
    truth = rk.Cascade(GE(3, 1), GE(1.5, 1))
    study = rk.compare(truth, {"MLE": rk.Cascade.mle}, 60, reps=500, seed=1, **plan)
    assert list(study.table.target) == [*NAMES, "reliability"]
    assert_allclose(study.table.coverage, 0.95, atol=0.035)


@pytest.mark.parametrize("name", NAMES)
def test_a_known_parameter_at_its_mle_changes_nothing(name):
    fit = rk.Cascade.mle(*PAIR)
    assert rk.Cascade.mle(*PAIR, **{name: fit.params[name]}).params == pytest.approx(fit.params)


@pytest.mark.parametrize(
    "pair, options",
    [
        (PAIR, {}),
        (PAIR, {"units": 3, "attenuation": 0.7}),
        (PAIR, {"rate": 0.1}),
        (PAIR, {"stress_shape": 0.4}),
        (([0.4, 2.0], [0.7]), {}),
    ],
    ids=["plain", "attenuated", "known rate", "known shape", "three values"],
)
def test_gibbs_converges_on_the_quadrature(pair, options):
    exact = rk.Cascade.bayes(*pair, **options)
    chains = rk.Cascade.gibbs(*pair, **options, draws=1500, chains=16, seed=1)
    for name, error in chains.mc_error.items():
        assert abs(chains.estimate(name) - exact.estimate(name)) < 4 * error
        assert chains.r_hat[name] < 1.02
        inside = [np.mean(chains.draws[name] < end) for end in exact.interval(name, 0.9)]
        assert_allclose(inside, [0.05, 0.95], atol=0.015)


@pytest.mark.parametrize(
    "shape_prior", [rk.Gamma(6, 15), rk.Gamma(6, 2)], ids=["below 1", "above 1"]
)
def test_simulation_based_calibration(shape_prior):
    """Drawn from the prior, the true value has a uniform rank among its posterior's draws."""
    rng, reps = np.random.default_rng(1), 1000
    priors = dict(zip(NAMES, (shape_prior, shape_prior, rk.Gamma(3, 2)), strict=True))
    true = {name: rng.gamma(prior.shape, 1 / prior.rate, reps) for name, prior in priors.items()}
    pair = [
        -np.log1p(-(rng.random((reps, 8)) ** (1 / true[name][:, None]))) / true["rate"][:, None]
        for name in NAMES[:2]
    ]
    chains = rk.Cascade.gibbs(*pair, draws=570, burn_in=100, chains=1, seed=rng, **priors)
    true["reliability"] = 2 * true[NAMES[0]] / (2 * true[NAMES[0]] + true[NAMES[1]])
    for name, value in true.items():
        ranks = (chains.draws[name][:, 0, ::30] < value[:, None]).sum(1)
        assert stats.chisquare(np.bincount(ranks, minlength=20)).pvalue > 0.002


def test_chains_started_far_apart_and_stopped_early_are_flagged():
    chains = rk.Cascade.gibbs(*PAIR, draws=20, burn_in=0, chains=2, start=[1e-4, 5], seed=1)
    assert chains.draws["rate"][:, 0] == pytest.approx([1e-4, 5])
    assert chains.r_hat["rate"] > 1.3 and "run them longer" in repr(chains)


def test_effective_size_of_an_autoregression():
    rho, draws = 0.8, np.random.default_rng(1).normal(size=(1, 4, 20_000))
    for i in range(1, draws.shape[-1]):
        draws[..., i] += rho * draws[..., i - 1]
    assert_allclose(effective_size(draws), draws.size * (1 - rho) / (1 + rho), 0.1)
    assert_allclose(split_r_hat(draws), 1, atol=0.005)


def test_a_study_refuses_an_estimator_for_another_system():
    with pytest.raises(ValueError, match="units=3"):
        rk.compare(rk.Cascade(GE(1, 1), GE(1, 1), units=3), {"MLE": rk.Cascade.mle}, 10, reps=5)


def test_separate_fits_put_two_independent_shapes_in_the_closed_form():
    fibres = rk.dataset("carbon_fibre")
    pair = fibres.at(10), fibres.at(20)
    shapes = [stats.exponweib.fit(s.time, 100, fc=1, floc=0, scale=0.5)[0] for s in pair]
    fit = rk.Cascade.separate_fits(*pair, units=3)
    assert_allclose(fit.reliability(), 3 * shapes[0] / (3 * shapes[0] + shapes[1]), rtol=1e-4)
    assert_allclose(fit.estimate("R1"), 0.7121166, rtol=1e-6)
    assert_allclose(rk.Cascade.mle(*pair).estimate("R1"), 0.7531940, rtol=1e-6)
    assert "only if the true rates are equal" in repr(fit)

    # The two fits are independent, so the variances of their ln shapes add.
    variance = sum((f.se["shape"] / f.params["shape"]) ** 2 for f in map(GE.mle, pair))
    odds = shapes[0] / shapes[1] * np.exp(stats.norm.ppf([0.025, 0.975]) * variance**0.5)
    assert_allclose(fit.interval("R1"), odds / (1 + odds), rtol=1e-3)


def test_separate_fits_ignore_a_difference_in_rate_also_when_the_test_is_repeated():
    strengths, stresses = (sample.time for sample in PAIR)
    fits = [rk.Cascade.separate_fits(strengths, unit * stresses) for unit in (1, 1000)]
    assert_allclose(*(fit.reliability() for fit in fits))
    assert_allclose(*(f.interval("R1", method="bootstrap", reps=100, seed=1) for f in fits), 1e-6)
