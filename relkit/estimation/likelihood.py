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


@np.errstate(all="ignore")
def best_guess(family: type[Life], rows: Rows, known: Known) -> Params:
    """Try each parameter as a pure number, as a time and as a rate; keep the likeliest."""
    longest = rows.time.max(-1)
    guess, height = _likeliest(family, rows, known, [longest**0, longest, 1 / longest])
    lost = np.flatnonzero((height == -np.inf) & (rows.r > 0))
    if lost.size:
        # Other powers of the time, and small shapes, which suit times of every size at once.
        few, time = rows.pick(lost), longest[lost]
        sizes = [time**power for power in (0, 1, -1, 2, -2)] + [time**0 / 30, few.first_failure]
        sizes += [time**power for power in (0.5, -0.5, 3, -3) if len(guess) - len(known) < 3]
        guess[:, lost] = _likeliest(family, few, known, sizes)[0]
    return dict(zip(family._names, guess, strict=True))


def _likeliest(
    family: type[Life], rows: Rows, known: Known, sizes: list[Array]
) -> tuple[Array, Array]:
    one, time = sizes[:2]

    def choices(name: str, bounds: Bounds) -> list[Array]:
        domain = domain_of(bounds)
        if name in known:
            return [known[name] * one]
        if bounds == "real":
            return [0 * one, np.log(time), -np.log(time), time / 2, one]
        if len(domain.closed) == 2:
            return [domain.back(0 * one)]
        return sizes if isinstance(bounds, str) else [domain.back(np.log(size)) for size in sizes]

    guesses = np.array(list(product(*(choices(*entry) for entry in family._domains().items()))))
    heights = [family._of(dict(zip(family._names, g, strict=True)))._loglik(rows) for g in guesses]
    finite = np.where(np.isfinite(heights), heights, -np.inf)
    return guesses[finite.argmax(0), :, np.arange(len(time))].T, finite.max(0)
