"""The highest peak of any family's likelihood, for every replicate at once.

One climb settles most samples. Where it leaves doubt, more start from other places.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Value, Which
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import Domain
from relkit.estimation.quadrature import slices
from relkit.estimation.solve import ALL, Effort, Objective, Peak, maximise, maximise_despite_noise

#: A peak is broad, and may well have a rival, if a logarithm has a standard error above this.
BROAD = 0.5
#: A climb that took a logarithm this far, and found no peak, is running away.
FAR = 10.0

Solver = Callable[[Objective, Array, Value], Peak]


class Climbs(NamedTuple):
    """Where climbs ended. An infinite coordinate is a parameter at an end of its range."""

    x: Array
    basis: Array
    found: Array
    height: Array

    def keep_higher(self, owner: Array, new: "Climbs", allowed: Array) -> None:
        for i in np.flatnonzero(allowed & (new.height > self.height[owner] + 1e-9)):
            if new.height[i] > self.height[owner[i]] + 1e-9:
                for ours, theirs in zip(self, new, strict=True):
                    ours[owner[i]] = theirs[i]


class Outcome(NamedTuple):
    peak: Climbs
    #: Whether some climb that found no peak ended higher.
    surpassed: Array
    #: With no peak: for each coordinate, +1 or −1 if the likelihood climbs as it runs that way.
    runaway: Array


def climb(
    surface: Surface,
    owner: Array,
    start: Array,
    held: Array,
    rows: int,
    solver: Solver = maximise_despite_noise,
) -> Climbs:
    """Climb from each start on the likelihood of replicate `owner`; `held` coordinates stay."""

    def part(owner: Array, start: Array, held: Array) -> Climbs:
        def objective(x: Array, which: Which) -> Array:
            # A held coordinate climbs a hill of its own, so that every problem has one size.
            point, idle = np.where(held[which], start[which], x), np.where(held[which], x, 0)
            return surface.loglik(point, owner[which]) - (idle**2).sum(1) / 2

        x, basis, found = solver(objective, np.where(held, 0, start), surface.reach)
        height = objective(np.where(held, 0, x), ALL)
        height = np.where(np.isfinite(height), height, -np.inf)
        return Climbs(np.where(held, start, x), basis * ~held[..., None], found, height)

    parts = [part(owner[s], start[s], held[s]) for s in slices(len(owner), rows) or [ALL]]
    return Climbs(*map(np.concatenate, zip(*parts, strict=True)))


@np.errstate(all="ignore")
def search(surface: Surface, domains: list[Domain], rows: int) -> Outcome:
    guess = surface.center
    reps, size = guess.shape
    peak, ridge = (
        Climbs(
            guess * np.nan,
            np.zeros((reps, size, size)),
            np.zeros(reps, bool),
            np.full(reps, -np.inf),
        )
        for _ in range(2)
    )

    def run(owner: Array, start: Array) -> None:
        ends = climb(surface, owner, start, np.isinf(start), rows)
        _unmask_ridges(surface, owner, ends, rows)
        _settle_on_bounds(surface, domains, owner, ends, rows)
        peak.keep_higher(owner, ends, ends.found)
        ridge.keep_higher(owner, ends, ~ends.found)

    def run_around(doubtful: Array, distance: float) -> None:
        """Move each parameter up and down, let the others follow it, then let it go."""
        doubtful = np.flatnonzero(doubtful & np.isfinite(guess).all(1))
        moves = np.tile(np.vstack([np.eye(size), -np.eye(size)]), (len(doubtful), 1))
        owner = np.repeat(doubtful, 2 * size)
        if owner.size:
            start, briefly = (
                guess[owner] + distance * moves,
                partial(maximise, effort=Effort(turns=8)),
            )
            run(owner, climb(surface, owner, start, moves != 0, rows, briefly).x)

    run(np.arange(reps), guess)
    intricate = size > 2 or any(domain.closed for domain in domains)
    width = np.linalg.norm(peak.basis, axis=2).max(1)
    run_around(~peak.found | (width > BROAD) | intricate, 2.0)
    run_around(~peak.found | (size > 2), 4.5)

    # In an odd unit of time a parameter may start so small that the likelihood does not feel it.
    best = np.where((ridge.height > peak.height)[:, None], ridge.x, peak.x)
    stuck = np.flatnonzero((ridge.height > peak.height) | np.isinf(peak.x).any(1))
    if stuck.size:
        start = _scan(surface, stuck, best[stuck])
        moved = (start != best[stuck]).any(1)
        if moved.any():
            run(stuck[moved], start[moved])

    runaway = np.zeros(guess.shape)
    surpassed = ridge.height > peak.height + 1e-6
    above = np.flatnonzero(surpassed & ~peak.found)
    if above.size:
        runaway[above] = _way_out(surface, above, ridge.x[above], ridge.height[above], rows)
    return Outcome(peak, surpassed, runaway)


def _way_out(surface: Surface, owner: Array, x: Array, height: Array, rows: int) -> Array:
    """Which way each parameter runs; 0 unless it is lower behind, and no lower further on."""
    travel = np.nan_to_num(x - surface.center[owner], posinf=0, neginf=0)
    longest = np.abs(travel).max(1, keepdims=True)
    runs = longest[:, 0] > FAR
    if (unsure := np.flatnonzero(~runs)).size:
        held = ((np.abs(travel) == longest) | np.isinf(x))[unsure]
        behind, further = (
            climb(surface, owner[unsure], (x + share * travel)[unsure], held, rows).height
            for share in (-0.9, 0.05)
        )
        overflows = (further == -np.inf) & (longest[unsure, 0] > FAR / 2.5)
        level = height[unsure] - 1e-6
        runs[unsure] = (behind < level) & ((further > level) | overflows)
    return np.sign(travel) * (np.abs(travel) >= longest / 2) * runs[:, None]


def _scan(surface: Surface, owner: Array, x: Array) -> Array:
    """The highest point that one parameter reaches alone, over 100 orders of magnitude."""
    best, top = x.copy(), surface.loglik(x, owner) + 1e-7
    for i, shift in product(range(x.shape[1]), np.arange(-120, 121, 3)):
        trial = x.copy()
        trial[:, i] = surface.center[owner, i] + shift
        height = surface.loglik(trial, owner)
        higher = (height > top) & np.isfinite(height)
        best[higher], top[higher] = trial[higher], height[higher]
    return best


def _unmask_ridges(surface: Surface, owner: Array, ends: Climbs, rows: int) -> None:
    """Far out, a curved ridge can pass for a peak. A true one is lower a little further on."""
    travel = np.nan_to_num(ends.x - surface.center[owner], posinf=0, neginf=0)
    longest = np.abs(travel).max(1, keepdims=True)
    if (far := np.flatnonzero(ends.found & (longest[:, 0] > FAR))).size:
        held = ((np.abs(travel) == longest) | np.isinf(ends.x))[far]
        further = climb(surface, owner[far], (ends.x + 0.5 * travel / longest)[far], held, rows)
        ends.found[far] = further.height < ends.height[far] - 1e-9


def _settle_on_bounds(
    surface: Surface, domains: list[Domain], owner: Array, ends: Climbs, rows: int
) -> None:
    """A climb that never ends may be nearing a value that its parameter is allowed to take."""
    for i, end in ((i, end) for i, domain in enumerate(domains) for end in domain.closed):
        which = np.flatnonzero(~ends.found & np.isfinite(ends.height))
        if not which.size:
            return
        start = ends.x[which]
        start[:, i] = end
        near = np.abs(surface.loglik(start, owner[which]) - ends.height[which]) < 1e-3
        which, start = which[near], start[near]
        if which.size:
            there = climb(surface, owner[which], start, np.isinf(start), rows)
            better = there.height > ends.height[which] - 1e-7
            for ours, theirs in zip(ends, there, strict=True):
                ours[which[better]] = theirs[better]


def around(surface: Surface, climbs: Climbs, owner: Array) -> Surface:
    """The surface of the replicates `owner`, centred where these climbs ended."""
    return replace(
        surface,
        params=lambda x, which: surface.params(x, owner[which]),
        loglik=lambda x, which: surface.loglik(x, owner[which]),
        center=np.where(climbs.found[:, None], climbs.x, np.nan),
        basis=climbs.basis,
    )
