"""A distribution's log-likelihood as a surface to climb, and a place to start from."""

from collections.abc import Callable
from itertools import product

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows
from relkit.estimation.contract import Bounds, Known, Life, Lookup, Params, Which
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import domain_of
from relkit.estimation.solve import REACH

#: The powers of time that a parameter's unit commonly is.
POWERS = (0, 1, -1, 2, -2)
#: The estimates, and their surface on demand: a study of point estimates never needs it.
Solution = tuple[Params, Callable[[], Surface] | None]


@np.errstate(all="ignore")
def surface(family: type[Life], rows: Rows, fixed: Lookup, at: Lookup) -> Surface:
    """The log-likelihood of the parameters that are not `fixed`, centred `at` a point."""
    reps = len(rows.time)
    free = {name: domain for name, domain in family._domains().items() if name not in fixed}

    def params(x: Array, which: Which) -> Params:
        moving = {name: domain_of(free[name]).back(x[:, i]) for i, name in enumerate(free)}
        return moving | {k: np.asarray(v)[which] if np.ndim(v) else v for k, v in fixed.items()}

    def loglik(x: Array, which: Which) -> Array:
        return family._of(params(x, which))._loglik(rows.pick(which))

    center = np.empty((reps, len(free)))
    for i, name in enumerate(free):
        center[:, i] = domain_of(free[name]).free(at[name])
    center[rows.r == 0] = np.nan
    reach = np.array([np.inf if domain == "real" else REACH for domain in free.values()])
    return Surface(params, loglik, center, reach=reach)


@np.errstate(all="ignore")
def best_guess(family: type[Life], rows: Rows, known: Known, life: Array) -> Params:
    """Try each parameter as a pure number, as a `life` and as its rate; keep the likeliest."""
    guess, height = _likeliest(family, rows, known, [life**0, life, 1 / life])
    lost = np.flatnonzero((height == -np.inf) & (rows.r > 0))
    if lost.size:
        # Other powers of the time, and small shapes, which suit times of every size at once.
        few, time = rows.pick(lost), life[lost]
        sizes = [time**power for power in POWERS]
        sizes += [time**0 / 30, few.first_failure, few.time.max(-1)]
        sizes += [time**power for power in (0.5, -0.5, 3, -3) if len(guess) - len(known) < 3]
        guess[:, lost] = _likeliest(family, few, known, sizes)[0]
    return dict(zip(family._names, guess, strict=True))


@np.errstate(all="ignore")
def natural_guess(family: type[Life], rows: Rows, known: Known) -> Params:
    """Shapes of 1, and every other parameter in the unit that the formula gives it.

    The likeliest guess may instead lie far along a flat ridge, from which no climb returns.
    """
    life, probe = rows.total(rows.time) / rows.r.clip(1), np.array([1.0, 3.7])
    options = [_choices(d, [probe**p for p in POWERS]) for d in family._domains().values()]
    every = np.array(list(product(*(range(len(values)) for values in options))))
    trial = {k: np.array(v)[i] for k, v, i in zip(family._names, options, every.T, strict=True)}
    # With the right units, H at a given share of the life does not depend on that life.
    first, second = family._of(trial).cumulative_hazard(0.7 * probe).T
    suited = every[(np.abs(first - second) < 1e-9) & (first > 1e-3) & (first < 30)]
    if not len(suited):
        return best_guess(family, rows, known, life)
    guess: Params = {
        name: known.get(name, _choices(bounds, [life**p for p in POWERS])[i]) + np.zeros(len(life))
        for (name, bounds), i in zip(family._domains().items(), suited[0], strict=True)
    }
    fine = np.isfinite(family._of(guess)._loglik(rows)) | (rows.r == 0)
    other = guess if fine.all() else best_guess(family, rows, known, life)
    return {name: np.where(fine, guess[name], other[name]) for name in guess}


def _choices(bounds: Bounds, sizes: list[Array]) -> list[Array]:
    domain, (one, time) = domain_of(bounds), sizes[:2]
    if bounds == "real":
        return [0 * one, np.log(time), -np.log(time), time / 2, one, -one]
    if len(domain.closed) == 2:
        return [domain.back(0 * one)]
    return sizes if isinstance(bounds, str) else [domain.back(np.log(size)) for size in sizes]


def _likeliest(
    family: type[Life], rows: Rows, known: Known, sizes: list[Array]
) -> tuple[Array, Array]:
    choices = [
        [known[name] * sizes[0]] if name in known else _choices(bounds, sizes)
        for name, bounds in family._domains().items()
    ]
    guesses = np.array(list(product(*choices)))
    heights = [family._of(dict(zip(family._names, g, strict=True)))._loglik(rows) for g in guesses]
    finite = np.where(np.isfinite(heights), heights, -np.inf)
    return guesses[finite.argmax(0), :, np.arange(len(rows.time))].T, finite.max(0)
