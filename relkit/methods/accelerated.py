"""Maximum likelihood for an accelerated life test."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData
from relkit.errors import ExtrapolationWarning, InputError
from relkit.estimation.bootstrap import GoodnessOfFit, repeat_test
from relkit.estimation.calls import estimator
from relkit.estimation.contract import Known, Params, Seed, Times, Value, Which
from relkit.estimation.fit import Fit
from relkit.estimation.intervals import Surface
from relkit.estimation.parameters import checked, known_values
from relkit.methods.accelerated_model import AcceleratedLife, Law, join_levels, stress_of
from relkit.models.distribution import Distribution


@estimator
def accelerated(
    family: type[Distribution],
    data: LifeData,
    law: str = "power",
    *,
    unit: str | None = None,
    **known: float | None,
) -> AcceleratedFit:
    """Fit scale = C/V^P (law="power") or exp(−A + B/T) (law="arrhenius") to several levels.

    family: Weibull, HalfLogistic or Exponential. Its shape or loc is common to all levels.
    data: a LifeData with each unit's stress.
    unit: of temperature, "C" or "K", for the Arrhenius law.
    known: a number for each parameter that is not to be estimated.

    تقدّر معلمات اختبار الحياة المعجل بطريقة الإمكان الأعظم، وفق قانون القوة العكسي أو قانون
    أرينيوس.

    >>> round(rk.accelerated(rk.Weibull, rk.dataset("insulating_fluid")).params["P"], 2)
    17.73
    """
    rule = Law(family, law, unit)
    fixed = known_values(rule.domains, known)
    x = rule.x(stress_of(data))
    rows = family._checked_data(data, fixed).rows
    failed_x = np.where(rows.failures > 0, x, np.nan)
    identified = (np.fmax.reduce(failed_x, 1) > np.fmin.reduce(failed_x, 1)) | bool(
        {rule.intercept, rule.slope} & set(fixed)
    )
    if not data.reps and data.r and not identified[0]:
        raise InputError(
            f"Every failure is at one stress level, so the slope {rule.slope} cannot be estimated: "
            "every line through that level fits as well. Failures at two levels or more are "
            f"needed, or a known {rule.slope}.",
            f"كل حالات الفشل عند مستوى إجهاد واحد، فلا يمكن تقدير الميل {rule.slope}: كل خط يمر "
            "بهذا المستوى يلائم البيانات بالقدر نفسه. يلزم وقوع فشل عند مستويين على الأقل، "
            f"أو أن تكون قيمة {rule.slope} معلومة.",
        )
    with np.errstate(all="ignore"):
        estimates, surface = _maximise(rule, data, x, fixed, identified)

    def refit(again: LifeData) -> AcceleratedFit:
        return accelerated(family, again, law, unit=unit, **fixed)

    build = partial(AcceleratedLife._of, rule)
    return AcceleratedFit("mle", build, estimates, data, fixed, refit, surface)


def _maximise(
    law: Law, data: LifeData, x: Array, known: Known, identified: Array
) -> tuple[Params, Callable[[], Surface] | None]:
    """Climb in the line's height at the middle of the test and its rise across the test.

    Those two are nearly uncorrelated, where C and P lie along a very narrow ridge.
    """
    rows, zero = data.rows, np.where(identified & (data.rows.r > 0), 0.0, np.nan)
    fixed = {name: value + zero for name, value in known.items()}
    if "loc" in law.others:
        fixed.setdefault("loc", rows.first_failure + zero)
    life = np.maximum(rows.time - fixed.get("loc", zero)[:, None], 0)
    middle = rows.failure_total(x) / rows.r
    offset = x - middle[:, None]
    width = np.abs(middle) if law.intercept in known else np.abs(offset).max(1)
    free = [name for name in law.domains if name not in fixed]

    def params(point: Array, which: Which) -> Params:
        moving = dict(zip(free, point.T, strict=True))
        values: Params = {name: value[which] for name, value in fixed.items()}
        if law.slope in moving:
            values[law.slope] = moving[law.slope] / width[which]
        if law.intercept in moving:
            line = moving[law.intercept] - values[law.slope] * middle[which]
            values[law.intercept] = law.from_line(line)
        if "shape" in moving:
            values["shape"] = np.exp(moving["shape"])
        return {name: values[name] for name in law.domains}

    if not free:
        return params(np.empty((len(zero), 0)), slice(None)), None
    # Start from least squares on ln(life), at the height that exponential lives would give.
    log_life = np.log(np.where(life > 0, life, life.max(1, keepdims=True)))
    slope = fixed.get(
        law.slope, rows.failure_total(offset * log_life) / rows.failure_total(offset**2)
    )
    if law.intercept in known and law.slope not in known:
        slope = (np.log(rows.total(life) / rows.r) - law.to_line(known[law.intercept])) / middle
    height = np.log(rows.total(life * np.exp(-slope[:, None] * offset)) / rows.r)
    start = {law.intercept: height, law.slope: slope * width, "shape": zero}
    center = np.stack([start[name] + zero for name in free], axis=1)
    surface = Surface(params, lambda p, which: law.loglik(params(p, which), data, x, which), center)
    surface = surface.climbed()
    return surface.estimates(), lambda: surface


class AcceleratedFit(Fit[AcceleratedLife]):
    """The fitted law. `at` turns it into a fit of the life at one stress.

    نتيجة الاختبار المعجل: مقدّرات ثوابت القانون الذي يربط العمر بالإجهاد.

    >>> list(rk.accelerated(rk.Weibull, rk.dataset("insulating_fluid")).params)
    ['C', 'P', 'shape']
    """

    data: LifeData

    def at(self, stress: float) -> FitAtStress:
        """Life at `stress`, with intervals that carry the uncertainty of the whole law.

        تقدير توزيع الأعمار عند إجهاد معين، كإجهاد التشغيل، مع فترات الثقة.

        >>> test = rk.accelerated(rk.Weibull, rk.dataset("insulating_fluid"))
        >>> round(test.at(30).reliability(100), 2)
        0.35
        """
        law = self._template.law
        if np.ndim(checked("stress", stress, "real")):
            raise InputError(
                "at() takes one stress. For a curve, use test.model.at(stresses).",
                "تأخذ at() إجهادًا واحدًا. لرسم منحنى استعمل test.model.at(stresses).",
            )
        x, tested = law.x(stress), law.x(stress_of(self.data))
        if not self._is_batch and max(tested.min() - x, x - tested.max()) > np.ptp(tested):
            warning = ExtrapolationWarning(
                f"Far extrapolation: stress {stress:g} lies further from the tested levels than "
                "they lie from each other. The answer rests on the law, not on the data.",
                f"استكمال خارجي بعيد: يبعد الإجهاد {stress:g} عن المستويات المختبرة أكثر مما يبعد "
                "بعضها عن بعض. فالنتيجة تستند إلى القانون لا إلى البيانات.",
            )
            warnings.warn(warning, stacklevel=2)
        return self._seen_at(stress)

    def _seen_at(self, stress: float) -> FitAtStress:
        law = self._template.law
        x = law.x(stress)

        def surface() -> Surface:
            whole = self._surface
            return replace(whole, params=lambda p, which: law.life(whole.params(p, which), x))

        def refit(data: LifeData) -> FitAtStress:
            return cast(AcceleratedFit, self._refit(data))._seen_at(stress)

        with np.errstate(all="ignore"):
            estimates = law.life(self._estimates, x)
        known = {name: value for name, value in self.known.items() if name in estimates}
        regular = surface if self._make_surface else None
        fit = FitAtStress("mle", law.family._of, estimates, self.data, known, refit, regular)
        fit.test, fit.stress = self, stress
        return fit

    def _repeat_test(self, reps: int, rng: np.random.Generator) -> Fit[AcceleratedLife]:
        return self._refit(_repeat_levels(self, reps, rng))


def _repeat_levels(test: AcceleratedFit, reps: int, rng: np.random.Generator) -> LifeData:
    levels = np.unique(stress_of(test.data))
    tests = [repeat_test(test.model.at(v), test.data.at(v), reps, rng) for v in levels]
    return join_levels(levels, tests)


class FitAtStress(Fit[Distribution]):
    """An accelerated test, seen at one stress. `loglik` and `aic` are the whole test's."""

    data: LifeData
    test: AcceleratedFit
    stress: float

    @property
    def loglik(self) -> Value:
        return self.test.loglik

    @property
    def aic(self) -> Value:
        return self.test.aic

    def goodness_of_fit(self, reps: int = 500, seed: Seed = None) -> GoodnessOfFit:
        return self.test.goodness_of_fit(reps, seed)

    def _repeat_test(self, reps: int, rng: np.random.Generator) -> Fit[Distribution]:
        return self._refit(_repeat_levels(self.test, reps, rng))

    def _warn_if_far(self, times: Times) -> None:
        """Lives far beyond the test are the purpose here; `at` warns of a far stress instead."""
