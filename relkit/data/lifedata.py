"""Lifetimes, some of which may be right-censored: one sample, or a batch of replicates."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from types import EllipsisType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from relkit.data import checks, foreign
from relkit.data.checks import Array
from relkit.data.kaplan_meier import KaplanMeier, kaplan_meier
from relkit.door import Shown, display
from relkit.errors import InputError, positive_number, whole_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from scipy.stats import CensoredData

Replicates = Array | slice | list[int]


class Rows(NamedTuple):
    """What estimators compute on. Each array has one line per replicate, or one for all."""

    time: Array
    failures: Array  # how many units failed at this time
    units: Array  # how many units left the test at this time, failed or not

    @property
    def r(self) -> Array:
        return np.broadcast_to(self.failures.sum(-1), self.time.shape[:1])

    def pick(self, replicates: Replicates) -> Rows:
        return Rows(*(pick(part, replicates) for part in self))

    def total(self, values: Array) -> Array:
        """Add `values` over all units."""
        return (self.units * values).sum(-1)

    def failure_total(self, values: Array) -> Array:
        """Add `values` over the failures; what stands at other rows may be infinite."""
        if not self.failures.all():
            values = np.where(self.failures > 0, values, 0.0)
        return (self.failures * values).sum(-1)

    @property
    def first_failure(self) -> Array:
        return np.where(self.failures > 0, self.time, np.inf).min(-1)


def pick(lines: Array, replicates: Replicates) -> Array:
    """Some replicates' lines, where a single line stands for all."""
    return lines if len(lines) == 1 else lines[replicates]


class LifeData(Shown):
    """Times on test, of units that failed and of units still running.

    time: a list, array or Series, or a scipy.stats.CensoredData. A two-dimensional array is a
        batch, with one replicate in each line.
    failed: 1 for a failure and 0 for a unit still running; by default every unit failed.
    count: the number of units in each row. A row whose count is 0 is left out.
    stress: the level that each row ran at.

    بيانات الحياة: أزمنة الوحدات التي فشلت، وأزمنة الوحدات التي ما زالت تعمل (المراقبة من اليمين).

    >>> data = rk.LifeData([5, 8, 12], failed=[1, 1, 0], count=[1, 2, 7])
    >>> data.n, data.r
    (10, 3)
    """

    time: Array
    failed: Array
    count: Array
    stress: Array | None
    #: (English, Arabic) sentences shown with the data: its source, or the columns read.
    notes: tuple[tuple[str, str], ...] = ()
    #: The unit of time, in (English, Arabic).
    unit: tuple[str, str] | None = None

    def __init__(
        self,
        time: ArrayLike | CensoredData,
        failed: ArrayLike | None = None,
        count: ArrayLike | None = None,
        stress: ArrayLike | None = None,
    ):
        if columns := foreign.censored_columns(time):
            if failed is not None or np.ndim(count) or np.ndim(stress):  # type: ignore[arg-type]
                raise InputError(
                    "A CensoredData has its own status and does not keep the order of its rows, "
                    "so no column can go with it. Give plain lists: "
                    "rk.LifeData(time, failed, count, stress).",
                    "في CensoredData حالة كل وحدة، ولا يُحفظ فيها ترتيب الصفوف، فلا يُقرن بها عمود "
                    "آخر. أعطِ قوائم عادية: \u2066rk.LifeData(time, failed, count, stress)\u2069.",
                )
            time, failed = columns
        times = checks.checked_times(time)
        if failed is None:
            checks.refuse_flags_among_times(times)
        self._store(
            times,
            True if failed is None else checks.checked_flags(failed, times),
            1 if count is None else checks.checked_counts(count, times),
            None if stress is None else checks.checked_stresses(stress, times),
        )
        foreign.check_pairing({"time": time, "failed": failed, "count": count, "stress": stress})
        if count is not None and not self.count.all():
            # Kept, an empty row could pass for the first failure or the end of the test.
            kept = self._part((..., np.atleast_2d(self.count)[0] > 0))
            self._store(kept.time, kept.failed, kept.count, kept.stress)

    def _store(
        self, time: Array, failed: ArrayLike, count: ArrayLike, stress: ArrayLike | None
    ) -> None:
        # broadcast_to also makes each array read-only, so estimators can share one sample.
        self.time = np.broadcast_to(time, time.shape)
        self.failed = np.broadcast_to(failed, time.shape)
        self.count = np.broadcast_to(count, time.shape)
        self.stress = None if stress is None else np.broadcast_to(stress, time.shape)

    @classmethod
    def _trusted(
        cls, time: Array, failed: ArrayLike, count: ArrayLike = 1, stress: ArrayLike | None = None
    ) -> LifeData:
        data = cls.__new__(cls)
        data._store(time, failed, count, stress)
        return data

    @classmethod
    def type2(cls, failure_times: ArrayLike, n: int) -> LifeData:
        """A test of `n` units that stopped at the last of `failure_times`.

        بيانات مراقبة من النوع الثاني: تُختبر n وحدة، ويُوقف الاختبار عند عدد محدد من حالات الفشل.

        >>> rk.LifeData.type2([439, 904], n=4).time.tolist()
        [439.0, 904.0, 904.0, 904.0]
        """
        failures = np.sort(checks.checked_times(_failures_only(failure_times)))
        r = failures.shape[-1]
        n = whole_number("n", n, least=r)
        return cls._trusted(failures[..., np.minimum(np.arange(n), r - 1)], np.arange(n) < r)

    @classmethod
    def type1(cls, failure_times: ArrayLike, n: int, stop: float) -> LifeData:
        """A test of `n` units that stopped at the time `stop`, with `failure_times` before it.

        بيانات مراقبة من النوع الأول: تُختبر n وحدة، ويُوقف الاختبار عند زمن محدد مسبقًا.

        >>> rk.LifeData.type1([439, 904], n=4, stop=1000).time.tolist()
        [439.0, 904.0, 1000.0, 1000.0]
        """
        failures = checks.column_numbers("failure_times", _failures_only(failure_times)).ravel()
        n, stop = whole_number("n", n, max(failures.size, 1)), positive_number("stop", stop)
        checks.refuse_rows(
            failures > stop,
            "time",
            failures,
            f"the test had stopped by then, at {stop:g}. Correct that row, or stop.",
            f"كان الاختبار قد توقف عند {stop:g}. صحّح هذا الصف أو قيمة stop.",
        )
        time = np.append(failures, np.full(n - failures.size, stop))
        return cls(time, np.arange(n) < failures.size)

    @property
    def reps(self) -> int | None:
        """The number of replicates in a batch; None for one sample."""
        return len(self.time) if self.time.ndim == 2 else None

    @property
    def n(self) -> Any:
        """The number of units on test: one number, unless it differs between replicates."""
        totals = self.rows.units.sum(-1).astype(np.int64)
        return int(totals[0]) if (totals == totals[0]).all() else totals

    @property
    def r(self) -> Any:
        """The number of failures; in a batch, one for each replicate."""
        return self.rows.r.astype(np.int64) if self.reps else int(self.rows.r[0])

    @property
    def failures(self) -> Array:
        """The failure times of one sample, in order, one for each failed unit."""
        self.require_one_sample()
        return np.sort(np.repeat(self.time[self.failed], self.count[self.failed]))

    @property
    def censoring(self) -> str:
        """ "complete", "type2", "type1" or "right", judged from where the survivors stand."""
        time, failures, units = self.rows
        running = np.broadcast_to(units > failures, time.shape)
        if not running.any():
            return "complete"
        end = time.max(-1, keepdims=True)
        if (running & (time < end)).any():
            return "right"
        return "type2" if ((failures > 0) & (time == end)).any(-1).all() else "type1"

    @cached_property
    def rows(self) -> Rows:
        """The data as estimators want them. Survivors at the last failure fold into its row."""
        time = np.atleast_2d(self.time)
        failed, count = (_one_line(column) for column in (self.failed, self.count))
        units = count.astype(float)
        r = int(failed[0].sum())
        same_plan = self.stress is None and len(failed) == len(units) == 1 and 0 < r < time.shape[1]
        if same_plan and failed[0, :r].all() and (time[:, r:] == time[:, r - 1 : r]).all():
            folded = np.append(units[:, : r - 1], units[:, r - 1 :].sum())[None]
            return Rows(np.asfortranarray(time[:, :r]), units[:, :r], folded)
        return Rows(time, units * failed, units)

    def at(self, stress: float) -> LifeData:
        """The units that ran at one level of `stress`.

        الوحدات التي اختُبرت عند مستوى واحد من مستويات الإجهاد.

        >>> rk.dataset("insulating_fluid").at(34).n
        19
        """
        levels = np.empty(0) if self.stress is None else np.atleast_2d(self.stress)[0]
        keep = levels == stress
        if not keep.any():
            present = ", ".join(f"{level:g}" for level in np.unique(levels)) or "—"
            raise InputError(
                f"No unit ran at stress {stress}. The levels in these data: {present}.",
                f"لم تعمل أي وحدة عند الإجهاد {stress}. المستويات في هذه البيانات: {present}.",
            )
        return self._part((..., keep))

    def _part(self, index: int | Replicates | tuple[EllipsisType, Array]) -> LifeData:
        stress = None if self.stress is None else self.stress[index]
        part = self._trusted(self.time[index], self.failed[index], self.count[index], stress)
        part.unit = self.unit
        return part

    def kaplan_meier(self) -> KaplanMeier:
        """The reliability curve that assumes no distribution. Times that differ by rounding tie.

        مقدّر كابلان–ماير (Kaplan–Meier) لدالة المعولية، ولا يفترض توزيعًا للأعمار.

        >>> float(rk.LifeData([2, 5, 7, 9], failed=[1, 0, 1, 0]).kaplan_meier().reliability(8))
        0.375
        """
        self.require_one_sample()
        return kaplan_meier(self.time, self.failed, self.count)

    def plot(self) -> Figure:
        """The Kaplan–Meier curve, one for each stress level.

        ترسم منحنى كابلان–ماير لدالة المعولية، ولكل مستوى إجهاد منحنى.

        >>> rk.dataset("generator_fans").plot().axes[0].get_xlabel()
        'hours'
        """
        return display().plot(self)

    def require_one_sample(self) -> None:
        """Refuse a batch of replicates, for a function that works on one sample.

        تتحقق من أن البيانات عينة واحدة، وترفض الدفعة المكوّنة من عدة تكرارات.

        >>> rk.LifeData([[2, 5], [3, 4]]).require_one_sample()
        Traceback (most recent call last):
        relkit.errors.InputError: This needs one sample, not a batch of 2...
        """
        if self.reps:
            raise InputError(
                f"This needs one sample, not a batch of {self.reps}. Pick one, as in batch[0].",
                f"يلزم هنا عينة واحدة لا دفعة من {self.reps}. اختر عينة منها، مثل batch[0].",
            )

    def __len__(self) -> int:
        return self.reps or self.n

    def __getitem__(self, index: Any) -> Any:
        """A replicate of a batch, or a lifetime of one complete sample."""
        return self._part(index) if self.reps else np.asarray(self)[index]

    def __iter__(self) -> Iterator[Any]:
        return map(self._part, range(self.reps)) if self.reps else iter(np.asarray(self))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        if not self.failed.all():
            raise InputError(
                "Some units are still running, so these times are not all lifetimes. "
                "Use data.time together with data.failed.",
                "بعض الوحدات ما زالت تعمل، فليست هذه الأزمنة كلها أعمارًا. "
                "استعمل data.time مع data.failed.",
            )
        return np.repeat(self.time, _one_line(self.count)[0], axis=-1).astype(dtype or float)


def _one_line(column: Array) -> Array:
    """A single line, where every replicate has the same one."""
    lines = np.atleast_2d(column)
    return lines[:1] if lines.strides[0] == 0 or (lines == lines[0]).all() else lines


def _failures_only(times: ArrayLike | CensoredData) -> ArrayLike:
    if not (columns := foreign.censored_columns(times)):
        return times
    if not columns[1].all():
        raise InputError(
            "This CensoredData already holds the units still running. Use rk.LifeData(data).",
            "في CensoredData الوحدات التي ما زالت تعمل أيضًا. استعمل \u2066rk.LifeData(data)\u2069.",
        )
    return columns[0]


def as_lifedata(data: LifeData | ArrayLike | CensoredData) -> LifeData:
    """A list, an array or a Series means complete data."""
    if isinstance(data, LifeData):
        return data
    if len(getattr(data, "columns", [0])) != 1:
        raise checks.whole_table("data")
    return LifeData(data)
