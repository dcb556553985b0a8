"""The MLE of a family with no formula for it: why it may fail, and estimates on a boundary."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData, pick
from relkit.errors import InputError
from relkit.estimation import causes, likelihood
from relkit.estimation.contract import Known, Life, Times, Value, Which
from relkit.estimation.fit import Fit
from relkit.estimation.intervals import Surface, delta_method, normal_point
from relkit.estimation.parameters import domain_of
from relkit.estimation.search import around, climb, search

L = TypeVar("L", bound=Life)


class SearchedFit(Fit[L]):
    data: LifeData

    @np.errstate(all="ignore")
    def __init__(self, family: type[L], data: LifeData, known: Known) -> None:
        rows = data.rows
        guess = likelihood.natural_guess(family, rows, known)
        self._whole = likelihood.surface(family, rows, known, guess)
        self._free = {k: domain_of(v) for k, v in family._domains().items() if k not in known}
        self._peak, self._surpassed, self._runaway = search(
            self._whole, [*self._free.values()], rows.time.shape[1]
        )
        found = around(self._whole, self._peak, np.arange(len(rows.time))).estimates()
        found = {name: found[name] + 0 * rows.r for name in family._names}

        self._candidates = family._of(found)
        self._faulty = self._peak.found & self._candidates._faulty()
        ok = self._peak.found & ~self._faulty
        # A slip in the formula is the true cause of whatever else went wrong.
        if ok.any() or (rows.r.any() and not self._faulty.any()):
            i = ok.argmax() if ok.any() else rows.r.argmax()
            _replicate(self._candidates if ok.any() else family._of(guess), i)._check_formulas()

        self._at_end = np.isinf(self._peak.x) & ok[:, None]
        center = np.where((ok & ~self._at_end.any(1))[:, None], self._peak.x, np.nan)
        smooth = replace(self._whole, center=center, basis=self._peak.basis)
        estimates = {name: np.where(ok, values, np.nan) for name, values in found.items()}
        refit = partial(SearchedFit, family, known=known)
        super().__init__("mle", family._of, estimates, data, known, refit, lambda: smooth)

    @property
    def on_boundary(self) -> Value:
        """Whether a parameter was estimated at an end of its range."""
        return self._out(self._ok & self._at_end.any(1))

    @property
    def only_local(self) -> Value:
        """Whether the likelihood climbs above this, its highest peak, as a parameter runs away."""
        return self._out(self._ok & self._surpassed)

    def _causes(self) -> Array:
        ways = (self._runaway % 3) @ 3.0 ** np.arange(len(self._free))
        return super()._causes() + 3 * np.where(self._faulty, -1, ways)

    def _refusal(self, i: int) -> InputError:
        if self._faulty[i]:
            if not self._is_batch:
                self._candidates._check_formulas()
            return causes.not_a_distribution()
        if refusal := causes.too_little(self._samples, i):
            return refusal
        for (name, domain), way in zip(self._free.items(), self._runaway[i], strict=True):
            if way:
                return causes.runs_away(name, float(domain.back(way * np.inf)))
        return causes.search_failed()

    def _has_interval(self, target: str, method: str | None = None) -> bool:
        return self._is_batch or not self._at_end.any() or method in (None, "likelihood")

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        ends = super()._interval(target, t, level, method)
        if method in (None, "likelihood"):
            for i in np.flatnonzero(self._at_end.any(0)).tolist():
                owner = np.flatnonzero(self._at_end[:, i])
                low, high = self._from_the_boundary(target, t, normal_point(level), i, owner)
                ends[:, owner] = np.fmin(ends[0, owner], low), np.fmax(ends[1, owner], high)
        return ends

    def _from_the_boundary(self, target: str, t: Times, z: float, i: int, owner: Array) -> Array:
        """Join the normal intervals at each likely value of parameter i, shortened by its drop."""
        times = pick(t, owner) if t is not None and t.ndim == 2 else t
        linked, back, ends = self._linked(target, times), self._template._linked(target, t)[1], []
        for surface, drop in self._likely_values(i, owner, z):
            value = linked(surface.center, slice(None))
            room = np.sqrt(np.maximum(z**2 - 2 * drop, 0))
            margin = (delta_method(surface, linked).T * room).T
            ends += [back(value - margin), back(value + margin)]
        return np.array([np.fmin.reduce(ends), np.fmax.reduce(ends)])

    @cached_property
    def _profiles(self) -> dict[tuple[int, float], list[tuple[Surface, Array]]]:
        return {}

    def _likely_values(self, i: int, owner: Array, z: float) -> list[tuple[Surface, Array]]:
        """The profile likelihood, from the boundary to where it has dropped by z²/2."""
        if (i, z) in self._profiles:
            return self._profiles[i, z]
        domain, point = [*self._free.values()][i], self._peak.x[owner]
        held, edge = np.isinf(point), point[:, i].copy()

        def at(x: Array) -> tuple[Surface, Array]:
            point[:, i] = x
            there = climb(self._whole, owner, point, held, self.data.rows.time.shape[1])
            drop = self._peak.height[owner] - there.height
            point[drop < z**2] = there.x[drop < z**2]
            return around(self._whole, there, owner), drop

        span = 12.0 if len(domain.closed) == 2 else 100.0
        likely, unlikely = span * np.sign(edge), -span * np.sign(edge)
        for _ in range(16):
            middle = (likely + unlikely) / 2
            inside = at(middle)[1] < z**2 / 2
            likely, unlikely = np.where(inside, middle, likely), np.where(inside, unlikely, middle)
        last = np.where((unlikely == -span * np.sign(edge)) & (span == 12), -edge, likely)
        values = np.linspace(domain.back(last), domain.back(edge), 9)
        self._profiles[i, z] = [at(domain.free(value)) for value in values]
        return self._profiles[i, z]


def _replicate(model: L, i: Which | np.intp) -> L:
    return model._of({name: np.asarray(values)[i] for name, values in model.params.items()})
