"""What every model and every result of an estimator has in common."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers, refuse_rows
from relkit.data.lifedata import LifeData
from relkit.door import Shown, display
from relkit.errors import ExtrapolationWarning, InputError, one_of
from relkit.estimation.calls import Guided
from relkit.estimation.contract import (
    Bounds,
    Data,
    Known,
    Lookup,
    Model,
    Params,
    Times,
    Value,
    Words,
)
from relkit.estimation.parameters import domain_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: An answer this many times beyond the longest time on test is a far extrapolation.
FAR = 3.0


M = TypeVar("M", bound=Model, covariant=True)


class BaseModel(Guided, Model):
    """The parts of the contract that most models keep in the same way."""

    def __init__(self) -> None:
        """A protocol's own would accept any argument."""

    def _raw_value(self, target: str, t: Times) -> Array:
        return self._value(target, t)

    def _parameter_names(self) -> list[str]:
        return list(self.params)

    def _refuse_nan(self, target: str, t: Times, value: Array) -> None:
        return None

    def _caution(self, fitted: object) -> Words | None:
        return None

    def _is_threshold(self, target: str) -> bool:
        return False

    def _answerer(self, result: object, target: str) -> object:
        return result

    def _domain(self, target: str) -> Bounds:
        return "positive"

    def _linked(self, target: str, t: Times) -> tuple[Array, Callable[[Array], Array]]:
        domain = domain_of(self._domain(target))
        return domain.free(self._value(target, t)), domain.back

    def _checked_t(self, target: str, t: ArrayLike | None) -> Times:
        targets = self._targets()
        one_of("target", target, targets)
        if not targets[target]:
            if t is not None:
                raise InputError(
                    f"{target} does not depend on time here: leave t out.",
                    f"لا تعتمد {target} على الزمن هنا: احذف t.",
                )
            return None
        if t is None:
            raise InputError(
                f"{target} needs a time: add t=....", f"يلزم زمن لحساب {target}: أضف t=...."
            )
        t = numbers("t", t)
        if target == "quantile":
            bad = ~((t >= 0) & (t <= 1))
            refuse_rows(bad, "q", t, "give a probability from 0 to 1.", "أعطِ احتمالًا من 0 إلى 1.")
        refuse_rows(~(t >= 0), "t", t, "give a time of 0 or more.", "أعطِ زمنًا غير سالب.")
        return t


class Result(Guided, Shown, Generic[M]):
    """An estimator's answer. Inside, every array has a leading axis of replicates."""

    #: Which estimator gave this: "mle", "moments", "bayes" or "gibbs".
    method: str
    #: A LifeData, or a pair of them for a system.
    data: Data
    #: The parameters that were given rather than estimated.
    known: Known
    _random: ClassVar[bool] = False
    _template: M
    _build: Callable[[Lookup], M]

    @property
    def params(self) -> Params:
        raise NotImplementedError

    @property
    def _samples(self) -> tuple[LifeData, ...]:
        return self.data if isinstance(self.data, tuple) else (self.data,)

    @property
    def _is_batch(self) -> bool:
        return self._samples[0].reps is not None

    def _out(self, values: Array) -> Value:
        """One sample is a batch of one, until it is handed back."""
        if self._is_batch:
            return values
        return values[0] if values.ndim > 1 else values[0].item()

    def _checked_t(self, target: str, t: ArrayLike | None) -> Times:
        t = self._template._checked_t(target, t)
        reps = self._samples[0].reps
        if t is not None and (t.ndim > 2 or (t.ndim == 2 and len(t) != reps)):
            raise InputError(
                "t must be a time or a list of times; for a batch, also one list per replicate.",
                "يجب أن يكون t زمنًا أو قائمة أزمنة، ويجوز في الدفعة قائمة لكل تكرار.",
            )
        return t

    def _estimate(self, target: str, t: Times) -> Array:
        raise NotImplementedError

    def _parameter_names(self) -> list[str]:
        return list(self._template.params)

    def _failures(self) -> list[tuple[InputError, int]]:
        return []

    def _se(self, target: str) -> Array:
        raise NotImplementedError

    def _has_interval(self, target: str, method: str | None = None) -> bool:
        return True

    def _interval(self, target: str, t: Times, level: float, method: str | None) -> Array:
        raise NotImplementedError

    def estimate(self, target: str, t: ArrayLike | None = None) -> Value:
        """The estimate of a `target`: a parameter, "mean", "reliability", "hazard" or "quantile".

        t: the time or times; for a quantile, the probability.

        تقدير معلمة أو مقدار يُحسب من المعلمات، كدالة المعولية ومتوسط العمر.

        >>> rk.Exponential.mle([1, 2, 9]).estimate("mean")
        4.0
        """
        t = self._checked_t(target, t)
        with np.errstate(all="ignore"):
            value = self._estimate(target, t)
        if not self._is_batch:
            self._template._refuse_nan(target, t, value)
        self._warn_if_far(value if target in ("mean", "quantile") else t)
        return self._out(value)

    def reliability(self, t: ArrayLike | None = None) -> Value:
        """The estimate of R(t) at the time or times `t`; for a system, of its reliability.

        تقدير دالة المعولية عند زمن معين، أو تقدير معولية النظام.

        >>> round(rk.Exponential.mle([1, 2, 9]).reliability(4), 3)
        0.368
        """
        return self.estimate("reliability", t)

    def hazard(self, t: ArrayLike) -> Value:
        """The estimate of h(t) at the time or times `t`.

        تقدير دالة المخاطرة عند زمن معين.

        >>> round(rk.Exponential.mle([1, 2, 9]).hazard(4), 3)
        0.25
        """
        return self.estimate("hazard", t)

    def mean(self) -> Value:
        """The estimate of the mean life.

        تقدير متوسط عمر الوحدة.

        >>> rk.Exponential.mle([1, 2, 9]).mean()
        4.0
        """
        return self.estimate("mean")

    def quantile(self, q: ArrayLike) -> Value:
        """The estimate of the time by which a share `q` of the units has failed.

        تقدير الزمن الذي تكون قد فشلت عنده نسبة معينة من الوحدات.

        >>> round(rk.Exponential.mle([1, 2, 9]).quantile(0.5), 3)
        2.773
        """
        return self.estimate("quantile", q)

    def plot(self) -> Figure:
        """The result drawn over its data, as a matplotlib figure.

        ترسم دالة المعولية المقدَّرة مع مقدّر كابلان–ماير، وبجانبها الرسم الاحتمالي.

        >>> len(rk.Weibull.mle([2, 5, 9, 14]).plot().axes)
        2
        """
        for sample in self._samples:
            sample.require_one_sample()
        return display().plot(self)

    def _warn_if_far(self, times: Times) -> None:
        if times is None or self._is_batch:
            return
        longest = self._samples[0].time.max()
        asked = np.max(times, initial=0, where=np.isfinite(times))
        if asked > FAR * longest:
            warning = ExtrapolationWarning(
                f"Far extrapolation: this concerns time {asked:.4g}, and no unit was watched "
                f"beyond {longest:.4g}. The answer rests on the model, not on the data.",
                f"استكمال خارجي بعيد: النتيجة تخص الزمن {asked:.4g}، ولم تُراقَب أي وحدة بعد "
                f"{longest:.4g}. فهي تستند إلى النموذج لا إلى البيانات.",
            )
            warnings.warn(warning, stacklevel=4)


def checked_level(level: object) -> float:
    if not isinstance(level, float | np.floating) or not 0 < level < 1:
        raise InputError(
            f"level is {level!r}: give a number between 0 and 1, as in level=0.95.",
            f"قيمة level هي {level!r}: أعطِ عددًا بين 0 و1، مثل level=0.95.",
        )
    return float(level)


def at_each_time(compute: Callable[[Times], Array], t: Times) -> Array:
    """Call `compute` with one time per replicate, as a column, and stack the answers."""
    if t is None:
        return compute(None)
    if t.ndim == 0:
        return compute(t.reshape(1, 1))
    return np.stack([compute(column[:, None]) for column in np.atleast_2d(t).T], axis=-1)
