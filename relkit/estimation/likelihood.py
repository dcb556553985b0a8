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


def best_guess(family: type[Life], rows: Rows, known: Known) -> Params:
    """Try each parameter as a pure number, as a time and as a rate; keep the likeliest."""
    time = rows.time.max(-1)
    one = np.ones_like(time)
    options: dict[Bounds, list[Array]] = {
        "probability": [one / 2],
        "real": [0 * one, np.log(time), -np.log(time), time / 2],
    }
    choices = [
        [known[name] * one] if name in known else options.get(domain, [one, time, 1 / time])
        for name, domain in family._domains().items()
    ]
    guesses = np.array(list(product(*choices)))
    heights = [family._of(dict(zip(family._names, g, strict=True)))._loglik(rows) for g in guesses]
    best = np.where(np.isfinite(heights), heights, -np.inf).argmax(0)
    return dict(zip(family._names, guesses[best, :, np.arange(len(time))].T, strict=True))
