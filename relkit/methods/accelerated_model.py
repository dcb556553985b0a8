"""A life distribution whose scale follows a law of the stress."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers, refuse_rows
from relkit.data.lifedata import LifeData, pick
from relkit.door import Shown
from relkit.errors import InputError, one_of
from relkit.estimation.calls import Named, explained
from relkit.estimation.contract import (
    Bounds,
    Lookup,
    Params,
    Seed,
    Times,
    Value,
    Which,
    unchecked_data,
)
from relkit.estimation.fit import random_generator
from relkit.estimation.parameters import checked
from relkit.estimation.result import BaseModel
from relkit.models.distribution import Distribution
from relkit.models.exponential import Exponential
from relkit.models.half_logistic import HalfLogistic
from relkit.models.weibull import Weibull

ZERO_CELSIUS = 273.15


class Law:
    """Both laws are straight lines: ln(scale) = intercept + slope · x(stress).

    The inverse power law, C/V^P, has x = −ln V. Arrhenius, exp(−A + B/T), has x = 1/T.
    """

    def __init__(self, family: type[Distribution], name: str, unit: str | None) -> None:
        if family not in (Weibull, HalfLogistic, Exponential):
            raise InputError(
                "family must be rk.Weibull, rk.HalfLogistic or rk.Exponential, without brackets.",
                "يجب أن تكون family هي rk.Weibull أو rk.HalfLogistic أو rk.Exponential، بلا أقواس.",
            )
        one_of("law", name, ("power", "arrhenius"))
        if name == "arrhenius" and unit not in ("C", "K"):
            raise InputError(
                "The Arrhenius law needs the unit of temperature: add unit='C' or unit='K'.",
                "يحتاج قانون أرينيوس إلى وحدة الحرارة: أضف unit='C' أو unit='K'.",
            )
        if name == "power" and unit is not None:
            raise InputError(
                "unit belongs to the Arrhenius law. Leave it out, or use law='arrhenius'.",
                "المُدخل unit خاص بقانون أرينيوس. احذفه، أو استعمل law='arrhenius'.",
            )
        self.family, self.name, self.unit = family, name, unit
        self.intercept, self.slope = ("C", "P") if name == "power" else ("A", "B")
        self.others = {k: v for k, v in family._domains().items() if k not in ("scale", "rate")}
        first = "positive" if name == "power" else "real"
        self.domains: dict[str, Bounds] = {self.intercept: first, self.slope: "real", **self.others}

    def x(self, stress: ArrayLike) -> Array:
        stress = np.asarray(checked("stress", stress, "real"))
        if self.name == "power":
            english, arabic = (
                "the power law needs a stress above 0.",
                "يحتاج قانون القوة إلى إجهاد أكبر من 0.",
            )
            refuse_rows(stress <= 0, "stress", stress, english, arabic)
            return -np.log(stress)
        kelvin = stress + (ZERO_CELSIUS if self.unit == "C" else 0)
        english, arabic = (
            "that is not above absolute zero. Check unit.",
            "وهي ليست فوق الصفر المطلق. راجع unit.",
        )
        refuse_rows(kelvin <= 0, "stress", stress, english, arabic)
        return 1 / kelvin

    def to_line(self, value: Value) -> Value:
        """The line's intercept, from C or A."""
        return np.log(value) if self.name == "power" else -value

    def from_line(self, intercept: Value) -> Value:
        return np.exp(intercept) if self.name == "power" else -intercept

    def life(self, params: Lookup, x: Value) -> Params:
        """The distribution's parameters at x."""
        scale = np.exp(self.to_line(params[self.intercept]) + params[self.slope] * x)
        if self.family is Exponential:
            return {"rate": 1 / scale}
        return {
            k: scale if k == "scale" else params[k] + np.zeros_like(scale)
            for k in self.family._names
        }

    def loglik(self, params: Lookup, data: LifeData, x: Array, which: Which) -> Array:
        rows = data.rows.pick(which)
        wide = {name: np.asarray(value)[..., None] for name, value in params.items()}
        life = self.family._of(self.life(wide, pick(x, which)))
        exposure = rows.total(life.cumulative_hazard(rows.time))
        return rows.failure_total(life.log_hazard(rows.time)) - exposure


class AcceleratedLife(BaseModel, Shown):
    """A true accelerated test, to simulate from.

    family, law, unit: as for `accelerated`.
    levels: the stresses of the test.
    use: the stress at which a study judges R(t) and life.
    params: C and P, or A and B, and the family's shape or loc.

    نموذج اختبار الحياة المعجل: توزيع أعمار تتغير معلمة قياسه مع الإجهاد وفق قانون معلوم.

    >>> rk.AcceleratedLife(rk.Weibull, "power", C=8000, P=3, shape=2, levels=[4, 5]).at(2)
    Weibull(shape=2, scale=1000)
    """

    @explained
    def __init__(
        self,
        family: type[Distribution],
        law: str = "power",
        *,
        levels: ArrayLike | None = None,
        use: float | None = None,
        unit: str | None = None,
        **params: ArrayLike,
    ) -> None:
        self.law = Law(family, law, unit)
        if set(params) != set(self.law.domains):
            names = ", ".join(self.law.domains)
            raise InputError(
                f"This law and family need exactly these parameters: {names}.",
                f"يحتاج هذا القانون وهذا التوزيع إلى هذه المعلمات بالضبط: {names}.",
            )
        self._params: Params = {
            k: checked(k, params[k], domain) for k, domain in self.law.domains.items()
        }
        self.levels = None if levels is None else np.atleast_1d(numbers("levels", levels))
        self.use = use
        for stress in (self.levels, use):
            if stress is not None:
                self.law.x(stress)

    @classmethod
    def _of(cls, law: Law, params: Lookup) -> AcceleratedLife:
        model = cls.__new__(cls)
        model.law, model._params, model.levels, model.use = law, dict(params), None, None
        return model

    @property
    def params(self) -> Params:
        return Named(self._params)

    def at(self, stress: ArrayLike) -> Distribution:
        """The life distribution at this `stress`.

        توزيع الأعمار عند مستوى إجهاد معين.

        >>> rk.AcceleratedLife(rk.Exponential, C=100, P=2).at(5)
        Exponential(rate=0.25)
        """
        with np.errstate(all="ignore"):
            return self.law.family._of(self.law.life(self._params, self.law.x(stress)))

    @explained
    def sample(
        self,
        n: int,
        *,
        r: int | None = None,
        stop: float | None = None,
        reps: int | None = None,
        seed: Seed = None,
    ) -> LifeData:
        """`n` units at each level, each level stopped at its own failure `r` or at `stop`.

        reps, seed: the number of samples in a batch, and their seed.

        تولّد بيانات اختبار معجل، فيه العدد نفسه من الوحدات عند كل مستوى إجهاد.

        >>> rk.AcceleratedLife(rk.Exponential, C=100, P=2, levels=[4, 5]).sample(10, r=3, seed=1).r
        6
        """
        if self.levels is None or not self.levels.size:
            raise InputError(
                "To draw a sample, give the model its stress levels, as in levels=[30, 40].",
                "لسحب عينة أعطِ النموذج مستويات الإجهاد، مثل levels=[30, 40].",
            )
        rng = random_generator(seed)
        tests = [self.at(v).sample(n, r=r, stop=stop, reps=reps, seed=rng) for v in self.levels]
        return join_levels(self.levels, tests)

    @np.errstate(all="ignore")
    def loglik(self, data: LifeData) -> Value:
        """The log-likelihood of `data`, which give each unit's stress.

        لوغاريتم دالة الإمكان لبيانات مستويات الإجهاد كلها.

        >>> rk.AcceleratedLife(rk.Exponential, C=1, P=2).loglik(rk.LifeData([1, 2], stress=1))
        -3.0
        """
        value = self.law.loglik(self._params, data, self.law.x(stress_of(data)), slice(None))
        return value if data.reps or any(map(np.ndim, self._params.values())) else float(value[0])

    def _is_threshold(self, target: str) -> bool:
        return target == "loc"

    def _with(self, params: Lookup) -> AcceleratedLife:
        return self._of(self.law, params)

    def _targets(self) -> dict[str, bool]:
        at_use = {} if self.use is None else self.at(self.use)._targets()
        return dict.fromkeys(self._params, False) | at_use

    def _checked_t(self, target: str, t: ArrayLike | None) -> Times:
        if target in ("reliability", "hazard", "mean", "quantile", "scale") and self.use is None:
            raise InputError(
                f"{target} depends on the stress. Use .at(stress) first; in a study, give the "
                "true model its use=... stress.",
                f"تعتمد {target} على الإجهاد. استعمل .at(stress) أولًا، وفي الدراسة أعطِ النموذج "
                "الحقيقي إجهاد التشغيل use=....",
            )
        return super()._checked_t(target, t)

    def _domain(self, target: str) -> Bounds:
        return self.law.domains[target]

    def _value(self, target: str, t: Times = None) -> Array:
        if target in self._params or self.use is None:
            return np.asarray(self._params[target])
        return self.at(self.use)._value(target, t)

    def _answerer(self, result: object, target: str) -> object:
        return (
            result if target in self._params or not hasattr(result, "at") else result.at(self.use)
        )


def stress_of(data: object) -> Array:
    """The stress column, as one line when every replicate has the same."""
    if not isinstance(data, LifeData) or data.stress is None:
        raise InputError(
            "An accelerated test needs each unit's stress: rk.LifeData(time, failed, stress=...).",
            "يحتاج الاختبار المعجل إلى إجهاد كل وحدة: rk.LifeData(time, failed, stress=...).",
        )
    stress = np.atleast_2d(data.stress)
    return stress[:1] if (stress == stress[0]).all() else stress


def join_levels(levels: Array, tests: list[LifeData]) -> LifeData:
    time = np.concatenate([test.time for test in tests], axis=-1)
    failed = np.concatenate([test.failed for test in tests], axis=-1)
    return unchecked_data(time, failed, 1, np.repeat(levels, [test.n for test in tests]))
