"""Gibbs sampling for the cascade posterior, with every chain of every replicate in step."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array
from relkit.errors import InputError, whole_number
from relkit.estimation.calls import Named
from relkit.estimation.contract import Model, Params, Seed, Times
from relkit.estimation.fit import random_generator
from relkit.estimation.parameters import checked
from relkit.estimation.posterior import Posterior
from relkit.estimation.quadrature import Points
from relkit.methods.cascade_bayes import SHAPES, CascadePosterior
from relkit.methods.diagnostics import effective_size, split_r_hat
from relkit.models.sampling import room_for


class Chains(Posterior[Model]):
    """A posterior given by `draws`, with the checks `r_hat`, `ess` and `mc_error`.

    سلاسل معاينة جبس، ومعها مقاييس تقاربها وحجم العينة الفعّال وخطأ مونت كارلو.

    >>> rk.Cascade.gibbs([3, 5, 8], [1, 2, 4], draws=100, seed=1).draws["rate"].shape
    (4, 100)
    """

    method = "gibbs"
    _random = True

    def __init__(
        self,
        posterior: CascadePosterior,
        draws: int,
        burn_in: int,
        chains: int,
        start: ArrayLike | None,
        seed: Seed,
    ) -> None:
        p = self._quadrature = posterior
        super().__init__(p._build, p._template.params, p.data, p.known, p.priors)
        draws, chains = whole_number("draws", draws, least=4), whole_number("chains", chains)
        self.burn_in = whole_number("burn_in", burn_in, least=0)
        if start is not None and np.shape(checked("start", start)) not in ((), (chains,)):
            raise InputError(
                f"start must be one rate, or a list of {chains}, one for each chain.",
                f"يجب أن تكون start معدلًا واحدًا، أو قائمة فيها {chains}، لكل سلسلة قيمة.",
            )
        self._points_per_replicate = draws * chains
        size = 3 * draws * chains * (p._samples[0].reps or 1)
        with room_for(size, "draws, chains"), np.errstate(all="ignore"):
            self._draws = _run(p, draws, self.burn_in, chains, start, random_generator(seed))

    @cached_property
    def draws(self) -> Params:
        """Each parameter and "reliability", as (chains, draws); a batch adds a first axis."""
        return Named({name: self._out(values) for name, values in self._monitored.items()})

    @property
    def r_hat(self) -> Params:
        """Split R-hat. Above about 1.01 the chains disagree, and need to run longer."""
        return Named({name: self._out(split_r_hat(v)) for name, v in self._monitored.items()})

    @cached_property
    def ess(self) -> Params:
        """How many independent draws the chains are worth."""
        return Named({name: self._out(effective_size(v)) for name, v in self._monitored.items()})

    @property
    def mc_error(self) -> Params:
        """The Monte Carlo error of each posterior mean."""
        spread = {name: values.std((1, 2), ddof=1) for name, values in self._monitored.items()}
        return Named({name: self._out(spread[name] / np.sqrt(self.ess[name])) for name in spread})

    @cached_property
    def _monitored(self) -> dict[str, Array]:
        unknown = {name: v for name, v in self._draws.items() if name not in self.known}
        systems = (
            self._build(self._points(slice(i, i + 1)).params)
            for i in range(self._samples[0].reps or 1)
        )
        return unknown | {
            "reliability": np.concatenate([system._value("reliability") for system in systems])
        }

    def _points(self, which: slice) -> Points:
        params: Params = {name: values[which] for name, values in self._draws.items()}
        return Points(params, np.zeros_like(params["rate"]), np.zeros((1, 1), bool))

    def _mean(self, target: str, t: Times) -> Array:
        return self._reduce(lambda _, values: values.mean((1, 2)), target, t)

    def _under_loss(self, target: str, t: Times) -> Array:
        value = super()._under_loss(target, t)
        if self.loss[1] is None:
            return value
        # An average of draws is finite even when the expectation is not, so ask the quadrature.
        return np.where(self._quadrature.under(*self.loss).diverges(target, t), np.nan, value)


def _run(
    posterior: CascadePosterior,
    draws: int,
    burn_in: int,
    chains: int,
    start: ArrayLike | None,
    rng: np.random.Generator,
) -> dict[str, Array]:
    """Draw each shape from its gamma, then move ln(rate) by a Metropolis step.

    The rate's conditional is no gamma, and is not log-concave when a shape is below 1;
    Metropolis leaves it invariant in every case.
    """
    profile, known = posterior.profile, posterior.known
    mode, sd = posterior.peak
    size = (chains, len(mode))
    log_rate = mode + 3 * np.minimum(sd, 1) * rng.uniform(-1, 1, size)
    if start is not None and "rate" not in known:
        log_rate = np.log(np.reshape(start, (-1, 1))) + np.zeros(size)
    stride = 0.0 if "rate" in known else _stride(posterior)
    rate = np.exp(log_rate)
    totals = profile.totals(rate)
    kept = {name: np.empty((len(mode), chains, draws)) for name in (*SHAPES, "rate")}
    for sweep in range(-burn_in, draws):
        shapes = {}
        for name in SHAPES:
            count, total = profile.shape_given(name, totals[name])
            shapes[name] = known[name] if name in known else rng.standard_gamma(count, size) / total
        if sweep >= 0:
            for name, value in (shapes | {"rate": rate}).items():
                kept[name][:, :, sweep] = np.transpose(value)
        move = stride * rng.standard_normal(size)
        proposal = rate * np.exp(move)
        proposed = profile.totals(proposal)
        gain = profile.power * move - profile.cost * (proposal - rate)
        for name in SHAPES:
            gain -= (shapes[name] - 1) * (proposed[name] - totals[name])
        accept = gain > -rng.standard_exponential(size)
        rate = np.where(accept, proposal, rate)
        totals = {name: np.where(accept, proposed[name], totals[name]) for name in SHAPES}
    return kept


def _stride(posterior: CascadePosterior) -> Array:
    """2.4 standard deviations of the rate's conditional at the mode: Metropolis' best step."""
    profile, mode = posterior.profile, posterior.peak[0]
    h = 1e-3
    rates = np.exp(mode + np.array([[-h], [0], [h]]))
    curvature = profile.cost * rates[1]
    for name, (down, middle, up) in profile.totals(rates).items():
        shape = posterior.known.get(name, np.divide(*profile.shape_given(name, middle)))
        curvature = curvature + (shape - 1) * (down - 2 * middle + up) / h**2
    return 2.4 / np.sqrt(np.maximum(curvature, 0.25))
