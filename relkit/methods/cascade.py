"""Stress–strength reliability, for one unit or for a cascade of standby units."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array
from relkit.door import Shown
from relkit.errors import InputError, positive_number, whole_number
from relkit.estimation.bootstrap import repeat_test
from relkit.estimation.calls import Named, estimator, explained
from relkit.estimation.contract import (
    Bounds,
    DataLike,
    Known,
    Lookup,
    Pair,
    Params,
    Seed,
    Times,
    Value,
    Words,
)
from relkit.estimation.fit import Fit, random_generator
from relkit.estimation.intervals import Surface
from relkit.estimation.likelihood import Solution
from relkit.estimation.parameters import Gamma, Prior, known_and_priors, known_values
from relkit.estimation.result import BaseModel, Result
from relkit.methods import cascade_formulas
from relkit.methods.cascade_bayes import CascadePosterior
from relkit.methods.gibbs import Chains
from relkit.models.distribution import Distribution
from relkit.models.generalized_exponential import GeneralizedExponential, fit_common_rate

COMMON = dict.fromkeys(("strength_shape", "stress_shape", "rate"), "positive")
SEPARATE = dict.fromkeys(
    ("strength_shape", "strength_rate", "stress_shape", "stress_rate"), "positive"
)
ROLES = ("strength", "stress")


class Cascade(BaseModel, Shown):
    """One stress meets `units` units in turn; unit j meets attenuation^(j − 1) times that stress.

    The system survives if some unit's strength exceeds what it meets. With units=1 its
    reliability is P(strength > stress).

    strength, stress: their distributions.

    النظام التعاقبي: وحدات احتياطية تواجه الإجهاد واحدة بعد أخرى، ويبقى عاملًا إذا تجاوزت متانة
    إحداها الإجهاد الواقع عليها.

    >>> print(rk.Cascade(rk.Exponential(1), rk.Exponential(3), units=1).reliability().round(3))
    0.75
    """

    @explained
    def __init__(
        self, strength: Distribution, stress: Distribution, units: int = 2, attenuation: float = 1
    ) -> None:
        for role, model in zip(ROLES, (strength, stress), strict=True):
            if not isinstance(model, Distribution):
                raise InputError(
                    f"{role} must be a model, such as rk.Weibull(2, 10) or fit.model. "
                    "To estimate from two samples, use rk.Cascade.mle.",
                    f"يجب أن يكون {role} نموذجًا، مثل rk.Weibull(2, 10) أو fit.model. "
                    "وللتقدير من عينتين استعمل rk.Cascade.mle.",
                )
        self.strength, self.stress = strength, stress
        self.units = whole_number("units", units)
        self.attenuation = positive_number("attenuation", attenuation)
        self._common_rate = all(type(m) is GeneralizedExponential for m in (strength, stress)) and (
            strength.params["rate"] is stress.params["rate"]
            or np.array_equal(strength.params["rate"], stress.params["rate"])
        )

    @property
    def params(self) -> Params:
        if self._common_rate:
            values = (*self._shapes, self.strength.params["rate"])
            return Named(zip(COMMON, values, strict=True))
        return Named(self._params_by_role())

    def reliability(self) -> Value:
        """RC, the probability that the system survives.

        معولية النظام: احتمال أن تتحمل إحدى وحداته الإجهاد.

        >>> print(rk.Cascade(rk.Exponential(1), rk.Exponential(1)).reliability().round(3))
        0.667
        """
        value = self._value("reliability")
        self._refuse_nan("reliability", None, value)
        return value

    def contributions(self) -> Array:
        """R(1), …, R(m): the probability that unit j is the one that holds. They add up to RC.

        المعولية الحدية لكل وحدة: احتمال أن تتحمل الإجهاد بعد فشل الوحدات التي قبلها.

        >>> print(rk.Cascade(rk.Exponential(1), rk.Exponential(1)).contributions().round(3))
        [0.5   0.167]
        """
        shares = np.stack(self._shares(), axis=-1)
        self._refuse_nan("reliability", None, shares)
        return shares

    @explained
    def sample(
        self,
        n: int,
        *,
        r: int | None = None,
        stop: float | None = None,
        reps: int | None = None,
        seed: Seed = None,
    ) -> Pair:
        """`n` strengths and `n` stresses, drawn independently.

        r, stop, reps, seed: as for a distribution's `sample`.

        تولّد عينتين مستقلتين، إحداهما للمتانة والأخرى للإجهاد.

        >>> strengths, stresses = rk.Cascade(rk.Weibull(3, 9), rk.Exponential(1)).sample(10, seed=1)
        >>> strengths.n, stresses.n
        (10, 10)
        """
        rng = random_generator(seed)
        strengths = self.strength.sample(n, r=r, stop=stop, reps=reps, seed=rng)
        return strengths, self.stress.sample(n, r=r, stop=stop, reps=reps, seed=rng)

    def loglik(self, strengths: DataLike, stresses: DataLike) -> Value:
        """The log-likelihood of the two samples, `strengths` and `stresses`.

        لوغاريتم دالة الإمكان لعينتي المتانة والإجهاد معًا.

        >>> rk.Cascade(rk.Exponential(1), rk.Exponential(1)).loglik([3, 4], [1, 2])
        -10.0
        """
        return self.strength.loglik(strengths) + self.stress.loglik(stresses)

    @classmethod
    @estimator
    def mle(
        cls,
        strengths: DataLike,
        stresses: DataLike,
        units: int = 2,
        attenuation: float = 1,
        *,
        common_rate: bool = True,
        **known: float | None,
    ) -> Fit[Cascade]:
        """Fit generalized exponentials to `strengths` and `stresses`, which may be censored.

        units, attenuation: of the system.
        common_rate: False gives each sample its own rate, so that the assumption can be tested.
        known: a number for each parameter that is not to be estimated.

        تقدّر معولية النظام بطريقة الإمكان الأعظم، بافتراض أن المتانة والإجهاد يتبعان التوزيع
        الأسي المعمم.

        >>> round(rk.Cascade.mle([3, 5, 8, 9], [1, 2, 4, 6], units=1).reliability(), 2)
        0.8
        """
        fixed = known_values(COMMON if common_rate else SEPARATE, known)
        pair = _checked_pair(strengths, stresses)
        if common_rate:
            rows = {f"{role}_shape": data.rows for role, data in zip(ROLES, pair, strict=True)}
            estimates, surface = fit_common_rate(rows, fixed)
        else:
            estimates, surface = _fit_apart(pair, fixed)
        refit = partial(
            cls.mle, units=units, attenuation=attenuation, common_rate=common_rate, **fixed
        )
        build = partial(cls._of, units=units, attenuation=attenuation)
        return CascadeFit("mle", build, estimates, pair, fixed, refit, surface)

    @classmethod
    @estimator
    def separate_fits(
        cls,
        strengths: DataLike,
        stresses: DataLike,
        units: int = 2,
        attenuation: float = 1,
        **known: float | None,
    ) -> Fit[Cascade]:
        """Fit each sample with its own rate, then put the two shapes in the common-rate formula.

        This is the MLE of Jassim (2023). It still assumes one true rate, and is less efficient
        than `mle`. For rates that really differ, use `mle(common_rate=False)`.

        strengths, stresses, units, attenuation, known: as for `mle`.

        تقدّر معلمات كل عينة على حدة، ثم تعوّض معلمتي الشكل في صيغة معولية النظام.

        >>> round(rk.Cascade.separate_fits([3, 5, 8, 9], [1, 2, 4, 6], units=1).reliability(), 2)
        0.75
        """
        return ShapesOnly.mle(strengths, stresses, units, attenuation, common_rate=False, **known)

    @classmethod
    @estimator
    def bayes(
        cls,
        strengths: DataLike,
        stresses: DataLike,
        units: int = 2,
        attenuation: float = 1,
        **given: float | Prior | None,
    ) -> CascadePosterior:
        """The posterior by quadrature, for complete `strengths` and `stresses` with a common rate.

        units, attenuation: of the system.
        given: a number or a prior for `strength_shape`, `stress_shape` and `rate`. The default is
            Gamma(1, 1), which for the rate depends on the unit of measurement.

        مقدّر بيز لمعولية النظام، محسوبًا من التوزيع اللاحق بالتكامل العددي.

        >>> round(rk.Cascade.bayes([3, 5, 8, 9], [1, 2, 4, 6], units=1).reliability(), 2)
        0.64
        """
        known, priors = known_and_priors(COMMON, dict.fromkeys(COMMON, Gamma(1, 1)) | given)
        pair = _checked_pair(strengths, stresses)
        for role, data in zip(("strengths", "stresses"), pair, strict=True):
            if data.censoring != "complete":
                raise InputError(
                    f"{role} are censored, and this posterior holds for complete samples only. "
                    "Use rk.Cascade.mle, which handles censoring.",
                    f"بيانات {role} مراقبة، وهذا التوزيع اللاحق لا يصح إلا للعينات التامة. "
                    "استعمل rk.Cascade.mle فهي تعالج المراقبة.",
                )
        build = partial(cls._of, units=units, attenuation=attenuation)
        return CascadePosterior(build, pair, known, priors, attenuation)

    @classmethod
    @estimator
    def gibbs(
        cls,
        strengths: DataLike,
        stresses: DataLike,
        units: int = 2,
        attenuation: float = 1,
        *,
        draws: int = 2000,
        burn_in: int = 500,
        chains: int = 4,
        start: ArrayLike | None = None,
        seed: Seed = None,
        **given: float | Prior | None,
    ) -> Chains:
        """The same posterior as `bayes`, by Gibbs sampling.

        strengths, stresses, units, attenuation, given: as for `bayes`.
        chains, draws, burn_in: each chain keeps `draws` after dropping `burn_in`.
        start: the first rate, for all chains or for each; by default scattered around the mode.
        seed: a whole number, to draw the same chains again.

        مقدّر بيز لمعولية النظام، محسوبًا بسحب عينات من التوزيع اللاحق بمعاينة جبس.

        >>> round(rk.Cascade.gibbs([3, 5, 8, 9], [1, 2, 4, 6], units=1, seed=1).reliability(), 1)
        0.6
        """
        posterior = cls.bayes(strengths, stresses, units, attenuation, **given)
        return Chains(posterior, draws, burn_in, chains, start, seed)

    @classmethod
    def _of(cls, params: Lookup, units: int, attenuation: float) -> Cascade:
        strength, stress = (
            GeneralizedExponential._of(
                {
                    "shape": params[f"{role}_shape"],
                    "rate": params["rate" if "rate" in params else f"{role}_rate"],
                }
            )
            for role in ROLES
        )
        if "rate" in params:
            stress.__dict__["rate"] = strength.rate
        return cls(strength, stress, units, attenuation)

    def _with(self, params: Lookup) -> Cascade:
        if self._common_rate:
            return self._of(params, self.units, self.attenuation)
        strength, stress = (
            model._of({name: params[f"{role}_{name}"] for name in model.params})
            for role, model in zip(ROLES, (self.strength, self.stress), strict=True)
        )
        return Cascade(strength, stress, self.units, self.attenuation)

    @property
    def _shapes(self) -> tuple[Value, Value]:
        return self.strength.params["shape"], self.stress.params["shape"]

    def _params_by_role(self) -> Params:
        models = zip(ROLES, (self.strength, self.stress), strict=True)
        return {f"{role}_{k}": v for role, model in models for k, v in model.params.items()}

    @np.errstate(all="ignore")
    def _shares(self) -> list[Array]:
        if self._common_rate:
            return cascade_formulas.with_common_rate(*self._shapes, self.units, self.attenuation)
        return cascade_formulas.for_any_models(
            self.strength, self.stress, self.units, self.attenuation
        )

    def _targets(self) -> dict[str, bool]:
        shares = (f"R{j}" for j in range(1, self.units + 1))
        return dict.fromkeys((*self.params, *self._params_by_role(), "reliability", *shares), False)

    def _domain(self, target: str) -> Bounds:
        return "probability" if target == "reliability" or target[0] == "R" else "positive"

    def _value(self, target: str, t: Times = None) -> Array:
        if target == "reliability":
            return np.minimum(sum(self._shares()), 1.0)
        if target[0] == "R":
            return self._shares()[int(target[1:]) - 1]
        return np.asarray((self._params_by_role() | self.params)[target])

    def _refuse_nan(self, target: str, t: Times, value: Array) -> None:
        for model in (self.strength, self.stress):
            model._refuse_nan(target, t, value)

    def _caution(self, fitted: object) -> Words | None:
        if not isinstance(fitted, Cascade):
            return None
        true, assumed = (
            ", ".join(dict.fromkeys(type(m).__name__ for m in (system.strength, system.stress)))
            for system in (self, fitted)
        )
        if true == assumed:
            return None
        return (
            f"It fits {assumed}, but the samples come from {true}, so its error includes that "
            "of the wrong family.",
            f"يفترض هذا المقدّر التوزيع {assumed} والعينات مسحوبة من {true}، فيشمل خطؤه أثر "
            "اختيار توزيع غير صحيح.",
        )

    def _answerer(self, result: object, target: str) -> object:
        units = getattr(
            result._template if isinstance(result, Result) else result, "units", self.units
        )
        if units != self.units:
            raise InputError(
                f"The true system has {self.units} units and the estimator assumes {units}. "
                f"Give the estimator units={self.units}.",
                f"في النظام الحقيقي {self.units} من الوحدات ويفترض المقدّر {units}. "
                f"أعطِ المقدّر units={self.units}.",
            )
        return result


class ShapesOnly(Cascade):
    """Two fitted models, whose reliability is worked out as if they shared their rate."""

    @np.errstate(all="ignore")
    def _shares(self) -> list[Array]:
        return cascade_formulas.with_common_rate(*self._shapes, self.units, self.attenuation)


class CascadeFit(Fit[Cascade]):
    def _repeat_test(self, reps: int, rng: np.random.Generator) -> Fit[Cascade]:
        models = self.model.strength, self.model.stress
        return self._refit(
            *(repeat_test(m, d, reps, rng) for m, d in zip(models, self._samples, strict=True))
        )


def _checked_pair(strengths: DataLike, stresses: DataLike) -> Pair:
    pair = []
    for role, data in (("strengths", strengths), ("stresses", stresses)):
        try:
            pair.append(GeneralizedExponential._checked_data(data, {}))
        except InputError as error:
            raise error.within(role) from None
    if pair[0].reps != pair[1].reps:
        raise InputError(
            "strengths and stresses must be two samples, "
            "or two batches of equally many replicates.",
            "يجب أن تكون strengths وstresses عينتين، أو دفعتين متساويتين في عدد التكرارات.",
        )
    return pair[0], pair[1]


def _fit_apart(pair: Pair, known: Known) -> Solution:
    """Two independent fits, joined into one surface."""
    parts = {}
    for role, data in zip(ROLES, pair, strict=True):
        own = {k: known[f"{role}_{k}"] for k in ("shape", "rate") if f"{role}_{k}" in known}
        if len(own) < 2:
            parts[role] = fit_common_rate({"shape": data.rows}, own)

    def joined(params: dict[str, Params]) -> Params:
        found = {f"{role}_{k}": v for role, own in params.items() for k, v in own.items()}
        return {name: (found | known)[name] for name in SEPARATE}

    def surface() -> Surface:
        own = {role: make() for role, (_, make) in parts.items() if make}
        cuts = np.cumsum([s.center.shape[1] for s in own.values()])[:-1]

        def pieces(x: Array) -> Iterator[tuple[tuple[str, Surface], Array]]:
            return zip(own.items(), np.split(x, cuts, axis=1), strict=True)

        return Surface(
            lambda x, which: joined({role: s.params(p, which) for (role, s), p in pieces(x)}),
            lambda x, which: np.sum([s.loglik(p, which) for (_, s), p in pieces(x)], axis=0),
            np.hstack([s.center for s in own.values()]),
        ).climbed()

    return joined({role: estimates for role, (estimates, _) in parts.items()}), surface
