"""H, h and the likelihood of a family that is typed as a paper prints it.

Printed formulas fail in the tails: 1 − F rounds to 0, and ∞/∞ is NaN. The density does not, so
a tail that was rounded away is recovered as the area under the density.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import Rows
from relkit.estimation.contract import Lookup, Params
from relkit.estimation.parameters import domain_of
from relkit.estimation.quadrature import half_line, slices
from relkit.models.formula import CDF, HAZARD, RELIABILITY, Formula, Reading

#: A probability this small is a tail. One this far outside [0, 1] is no rounding error.
TAIL = 1e-6


def subset(params: Lookup, chosen: Array) -> Params:
    return {name: np.broadcast_to(value, chosen.shape)[chosen] for name, value in params.items()}


def spread(params: Lookup, t: Array) -> Array:
    """One time for each answer, with at least one axis."""
    shape = np.broadcast_shapes(np.shape(t), *map(np.shape, params.values()))
    return np.broadcast_to(np.asarray(t, float), shape or (1,))


@dataclass
class Printed:
    """Searches and sums run along x, which stretches the support over the whole line."""

    formula: Formula
    pdf: Formula | None
    support: tuple[float, float]

    def time(self, x: Array) -> Array:
        return domain_of(self.support).back(x)

    def x(self, t: Array) -> Array:
        return domain_of(self.support).free(t)

    def within(self, t: Array) -> Array:
        low, high = self.support
        return np.clip(t, max(np.nextafter(low, high), 1e-100), np.nextafter(high, low))

    def _log_stretch(self, x: Array) -> Array:
        """ln dt/dx."""
        low, high = self.support
        return x if high == np.inf else x - 2 * np.logaddexp(0, x) + np.log(high - low)

    def cdf_as_typed(self, params: Lookup, t: Array) -> Array:
        kind, value, _ = self.formula.read(params, spread(params, t))
        return value if kind == CDF else 1 - value if kind == RELIABILITY else -np.expm1(-value)

    @np.errstate(all="ignore")
    def cumulative_hazard(self, params: Lookup, t: Array, tails: Array | bool = True) -> Array:
        """H(t). A search may skip the `tails` on its way to an ordinary time."""
        t = spread(params, t)
        if self.formula.keeps_digits:
            return self._rough(params, t, Reading(HAZARD, self.formula(params, t), None))
        hazard = self._rough(params, t, self.formula.read(params, t))
        if self.formula.is_traceable or self.pdf:
            for side, rounded in ((1, _rounded_above(hazard)), (-1, _rounded_below(hazard))):
                rounded &= tails & (t > self.support[0]) & (t < self.support[1])
                if rounded.any():
                    own = subset(params, rounded)
                    hazard[rounded] = self._tail(own, t[rounded], hazard[rounded], side)
        return hazard

    @np.errstate(all="ignore")
    def log_density(self, params: Lookup, t: Array) -> Array:
        t = spread(params, t)
        inner = self.within(t)
        log = self._log_density(params, inner, self.formula.read(params, inner))
        if np.isnan(log).any():  # 0·∞, where no probability is left
            hazard = self.cumulative_hazard(params, inner, tails=False)
            log = np.where(np.isnan(log) & ((hazard < 1e-15) | (hazard > 35)), -np.inf, log)
        return np.where((t < self.support[0]) | (t > self.support[1]), -np.inf, log)

    @np.errstate(all="ignore")
    def log_hazard(self, params: Lookup, t: Array) -> Array:
        """NaN where the formula has no digits left to give it."""
        t = spread(params, t)
        inner, hazard = self.within(t), self.cumulative_hazard(params, t)
        kind, _, slope = self.formula.read(params, inner)
        if kind == HAZARD and slope is not None:
            log = np.log(slope) - np.log(inner)
            log = np.where((np.isnan(log) & (hazard == 0)) | (t < self.support[0]), -np.inf, log)
        else:
            log = self.log_density(params, t) + hazard
            log[(hazard > 23) & _rounded_above(hazard)] = np.nan
        return np.where((t >= self.support[1]) & np.isfinite(t), np.inf, log)

    def loglik(self, params: Lookup, rows: Rows) -> Array:
        """Σ ln f over the failures + Σ ln R over the survivors: no failure needs 1 − F."""
        t, running = spread(params, rows.time), rows.units - rows.failures
        reading = self.formula.read(params, t)
        log = self._log_density(params, t, reading)
        if rows.time.min() <= self.support[0] or rows.time.max() >= self.support[1]:
            log = self.log_density(params, t)
        total = rows.failure_total(log)
        if running.any():
            hazard = self._rough(params, t, reading, needed=running > 0)
            total = total - (running * np.where(running > 0, hazard, 0)).sum(-1)
        return total

    def _rough(
        self, params: Lookup, t: Array, reading: Reading, needed: Array | bool = True
    ) -> Array:
        """H to within rounding of the probability; NaN where that is outside [0, 1]."""
        (low, high), hazard = self.support, _as_hazard(reading)
        lost = np.isnan(reading.value) & needed
        if lost.any():
            hazard[lost & (t == low)], hazard[lost & (t == np.inf)] = 0, np.inf
            lost &= (t > low) & (t < high) & np.isfinite(sum(params.values()))
            hazard[lost] = self._from_neighbours(subset(params, lost), t[lost])
        hazard[t < low] = 0
        if high < np.inf:
            hazard[t >= high] = np.inf
        return hazard

    def _from_neighbours(self, params: Lookup, t: Array) -> Array:
        """An overflow beyond the last time that has a number is F = 1; before the first, 0."""
        steps = 4.0 ** np.arange(-1, 6)[:, None]
        before, after = (
            np.fmax.reduce(self.cdf_as_typed(params, self.time(self.x(t) + s).clip(1e-300, 1e300)))
            for s in (-steps, steps)
        )
        late = np.isfinite(before) & (np.isnan(after) | (before > 1 - TAIL))
        early = np.isfinite(after) & (np.isnan(before) | (after < TAIL))
        return np.where(late, np.inf, np.where(early, 0.0, np.nan))

    def _log_density(self, params: Lookup, t: Array, reading: Reading) -> Array:
        kind, value, slope = reading
        if slope is not None:
            log = np.log(-slope if kind == RELIABILITY else slope) - np.log(t)
            return log - value if kind == HAZARD else log
        if self.pdf:
            return np.log(self.pdf(params, t))
        # From h = H · d(ln H)/dt. The fewer digits a tail has kept, the longer the step.
        hazard, x = _as_hazard(reading), self.x(t)
        step = 1e-4 if kind == HAZARD else np.cbrt(1e-16 / (value * (1 - value))).clip(1e-4, 1e-2)
        after, before = (
            np.log(_as_hazard(self.formula.read(params, self.time(x + s)))) for s in (step, -step)
        )
        return np.log((after - before) / (2 * step) * hazard) - self._log_stretch(x) - hazard

    def _tail(self, params: Params, t: Array, hazard: Array, side: int) -> Array:
        """H from the area under the density beyond t, on the upper side (1) or the lower (−1)."""

        def log_height(own: Params, x: Array) -> Array:
            time = self.time(x).clip(None, self.within(np.array(np.inf)))
            log = self._log_density(own, time, self.formula.read(own, time))
            return np.where(log < np.inf, log + self._log_stretch(x), -np.inf)

        x, log_area = self.x(t), np.full(len(t), np.nan)
        here = log_height(params, x)
        decay, nearby = ((here - log_height(params, x + side * h)) / h for h in (1e-3, 1e-6))
        nodes, weights = half_line(4.4)
        # The density itself must be free of rounding noise, and far from underflow.
        usable = np.flatnonzero((np.abs(nearby - decay) < 0.2 * decay) & (here > -660))
        for part in (usable[part] for part in slices(len(usable), len(nodes))):
            own: Params = {name: np.asarray(value)[part] for name, value in params.items()}
            heights = log_height(own, x[part] + side * nodes[:, None] / decay[part]) - here[part]
            log_area[part] = here[part] + np.log(weights @ np.exp(heights) / decay[part])
        typed = np.exp(-hazard) if side == 1 else -np.expm1(-hazard)
        # The area may restore what rounding took, and no more.
        agrees = np.abs(np.exp(log_area) - typed) < 1e-14
        return np.where(agrees, -log_area if side == 1 else -np.log1p(-np.exp(log_area)), hazard)


def _as_hazard(reading: Reading) -> Array:
    kind, value, _ = reading
    if kind == HAZARD:
        return np.where(value > -TAIL, np.maximum(value, 0), np.nan)
    p = np.where((value > -TAIL) & (value < 1 + TAIL), value.clip(0, 1), np.nan)
    return -np.log1p(-p) if kind == CDF else np.abs(np.log(p))


def _is_rounded(p: Array) -> Array:
    """A small number that came from a subtraction from 1 survives another one unchanged."""
    return (p < TAIL) & (np.abs(1 - (1 - p) - p) <= 1e-13 * p)


def _rounded_above(hazard: Array) -> Array:
    return (hazard == np.inf) | ((hazard < 40) & _is_rounded(np.exp(-hazard)))


def _rounded_below(hazard: Array) -> Array:
    return _is_rounded(-np.expm1(-hazard))
