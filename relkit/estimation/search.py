"""The highest peak of any family's likelihood, for every replicate at once.

One climb settles most samples. Where it leaves doubt, more start from other places.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.estimation.contract import Which
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import Domain
from relkit.estimation.quadrature import slices
from relkit.estimation.solve import ALL, maximise_despite_noise

#: A peak is broad, and may well have a rival, if a logarithm has a standard error above this.
BROAD = 0.5
#: A climb that took a logarithm this far, and found no peak, is running away.
FAR = 5.0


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
    #: For each coordinate, +1 or −1 if the likelihood climbs above any peak as it runs that way.
    runaway: Array


def climb(surface: Surface, owner: Array, start: Array, held: Array, rows: int) -> Climbs:
    """Climb from each start on the likelihood of replicate `owner`; `held` coordinates stay."""

    def part(owner: Array, start: Array, held: Array) -> Climbs:
        def objective(x: Array, which: Which) -> Array:
            # A held coordinate climbs a hill of its own, so that every problem has one size.
            point, idle = np.where(held[which], start[which], x), np.where(held[which], x, 0)
            return surface.loglik(point, owner[which]) - (idle**2).sum(1) / 2

        x, basis, found = maximise_despite_noise(objective, np.where(held, 0, start), surface.reach)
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
        ends = climb(surface, owner, start, np.zeros(start.shape, bool), rows)
        _settle_on_bounds(surface, domains, owner, ends, rows)
        peak.keep_higher(owner, ends, ends.found)
        ridge.keep_higher(owner, ends, ~ends.found)

    def run_around(doubtful: Array, centre: Array, distance: float) -> None:
        """Move each parameter up and down, let the others follow it, then let it go."""
        doubtful = np.flatnonzero(doubtful & np.isfinite(centre).all(1))
        moves = np.tile(np.vstack([np.eye(size), -np.eye(size)]), (len(doubtful), 1))
        owner = np.repeat(doubtful, 2 * size)
        if owner.size:
            run(owner, climb(surface, owner, centre[owner] + distance * moves, moves != 0, rows).x)

    run(np.arange(reps), guess)
    intricate = size > 2 or any(domain.closed for domain in domains)
    width = np.linalg.norm(peak.basis, axis=2).max(1)
    run_around(~peak.found | (width > BROAD) | intricate, guess, 2.0)
    run_around(~peak.found | (size > 2), guess, 4.5)

    travel = np.nan_to_num(ridge.x - guess, posinf=0, neginf=0)
    farthest = np.abs(travel) >= np.maximum(FAR, np.abs(travel).max(1, keepdims=True))
    above = ridge.height > peak.height + 1e-6
    return Outcome(peak, np.sign(travel) * (farthest & above[:, None]))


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
