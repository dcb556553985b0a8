"""Lifetimes, some of which may be right-censored: one sample, or a batch of replicates."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from relkit.data import checks
from relkit.data.checks import Array
from relkit.data.kaplan_meier import KaplanMeier, kaplan_meier
from relkit.door import Shown, display
from relkit.errors import InputError, positive_number, whole_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Rows(NamedTuple):
    """What estimators compute on. Each array has one line per replicate, or one for all."""

    time: Array
    failures: Array  # how many units failed at this time
    units: Array  # how many units left the test at this time, failed or not

    @property
    def r(self) -> Array:
        return np.broadcast_to(self.failures.sum(-1), self.time.shape[:1])

    def pick(self, replicates: Any) -> Rows:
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


def pick(lines: Array, replicates: Any) -> Array:
    """Some replicates' lines, where a single line stands for all."""
    return lines if len(lines) == 1 else lines[replicates]


class LifeData(Shown):
    """Times on test. `failed` is 1 for a failure and 0 for a unit still running.

    `count` is the number of units in each row, and `stress` the level that they ran at.
    A two-dimensional `time` is a batch, with one replicate in each line.
    """

    time: Array
    failed: Array
    count: Array
    stress: Array | None
    #: (English, Arabic) sentences shown with the data: its source, or the columns read.
    notes: tuple[tuple[str, str], ...] = ()
    #: The unit of time, in (English, Arabic).
    unit: tuple[str, str] | None = None

    def __init__(self, time: Any, failed: Any = None, count: Any = None, stress: Any = None):
        time = checks.checked_times(time)
        self._store(
            time,
            True if failed is None else checks.checked_flags(failed, time),
            1 if count is None else checks.checked_counts(count, time),
            None if stress is None else checks.checked_stresses(stress, time),
        )

    def _store(self, time: Array, failed: Any, count: Any, stress: Any) -> None:
        # broadcast_to also makes each array read-only, so estimators can share one sample.
        self.time = np.broadcast_to(time, time.shape)
        self.failed = np.broadcast_to(failed, time.shape)
        self.count = np.broadcast_to(count, time.shape)
        self.stress = None if stress is None else np.broadcast_to(stress, time.shape)

    @classmethod
    def _trusted(cls, time: Array, failed: Any, count: Any = 1, stress: Any = None) -> LifeData:
        data = cls.__new__(cls)
        data._store(time, failed, count, stress)
        return data

    @classmethod
    def type2(cls, failure_times: Any, n: int) -> LifeData:
        """A test of `n` units that stopped at the last of `failure_times`."""
        failures = np.sort(checks.checked_times(failure_times))
        r = failures.shape[-1]
        n = whole_number("n", n, least=r)
        return cls._trusted(failures[..., np.minimum(np.arange(n), r - 1)], np.arange(n) < r)

    @classmethod
    def type1(cls, failure_times: Any, n: int, stop: float) -> LifeData:
        """A test of `n` units that stopped at the time `stop`."""
        failures = checks.numbers("failure_times", failure_times).ravel()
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
        """The units that ran at one stress level."""
        levels = np.empty(0) if self.stress is None else np.atleast_2d(self.stress)[0]
        keep = levels == stress
        if not keep.any():
            present = ", ".join(f"{level:g}" for level in np.unique(levels)) or "—"
            raise InputError(
                f"No unit ran at stress {stress}. The levels in these data: {present}.",
                f"لم تعمل أي وحدة عند الإجهاد {stress}. المستويات في هذه البيانات: {present}.",
            )
        return self._part((..., keep))

    def _part(self, index: Any) -> LifeData:
        stress = None if self.stress is None else self.stress[index]
        part = self._trusted(self.time[index], self.failed[index], self.count[index], stress)
        part.unit = self.unit
        return part

    def kaplan_meier(self) -> KaplanMeier:
        """The reliability curve that assumes no distribution."""
        self.require_one_sample()
        return kaplan_meier(self.time, self.failed, self.count)

    def plot(self) -> Figure:
        """The Kaplan–Meier curve, one for each stress level."""
        return display().plot(self)

    def require_one_sample(self) -> None:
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

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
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


def as_lifedata(data: Any) -> LifeData:
    """A list, an array or a Series means complete data."""
    if isinstance(data, LifeData):
        return data
    if hasattr(data, "columns"):
        raise InputError(
            "data is a whole table. Name its columns: rk.LifeData(table['time'], table['failed']).",
            "المُدخل data جدول كامل. حدّد أعمدته: rk.LifeData(table['time'], table['failed']).",
        )
    return LifeData(data)
