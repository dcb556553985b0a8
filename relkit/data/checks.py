"""Turn what a user typed into clean columns of numbers, or refuse it by row."""

from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError

Array = NDArray[Any]


def numbers(name: str, values: object) -> Array:
    """A fresh array of floats."""
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind not in "mMc":
        values = np.ma.filled(values.astype(float), np.nan)
    try:
        raw = np.asarray(values)
    except InputError:
        raise
    except (TypeError, ValueError):
        raise _not_numbers(name, None) from None
    # NumPy would turn dates into nanoseconds and drop imaginary parts without a word.
    if raw.dtype.kind in "mMc":
        raise _not_numbers(name, raw.dtype.type(0, "s") if raw.dtype.kind != "c" else None)
    try:
        return raw.astype(float)
    except (TypeError, ValueError):
        entries = raw.tolist() if raw.ndim == 1 else [raw.item()] if raw.ndim == 0 else []
    for row, value in enumerate(entries, 1):
        if isinstance(value, date | timedelta):
            raise _not_numbers(name, value)
        if raw.ndim and np.ndim(value) == 0 and not _is_number(value):
            raise InputError(
                f"{name}, row {row}: {value!r} is not a number. Correct that row.",
                f"{name}، الصف {row}: القيمة {value!r} ليست عددًا. صحّح هذا الصف.",
            )
    raise _not_numbers(name, None)


def _not_numbers(name: str, example: object) -> InputError:
    if isinstance(example, timedelta | np.timedelta64):
        way = f'{name} / np.timedelta64(1, "h")'
        return InputError(
            f"{name} holds durations, not plain numbers. Divide by a unit: {way} gives hours.",
            f"في {name} مدد زمنية لا أعداد عادية. اقسمها على وحدة قياس، فالساعات هي "
            f"\u2066{way}\u2069.",
        )
    if isinstance(example, date | np.datetime64):
        way = '(end - start) / np.timedelta64(1, "D")'
        return InputError(
            f"{name} holds dates, not plain numbers. Subtract each unit's start and divide by a "
            f"unit: {way} gives days.",
            f"في {name} تواريخ لا أعداد عادية. اطرح تاريخ بدء كل وحدة ثم اقسم على وحدة قياس، "
            f"فالأيام هي \u2066{way}\u2069.",
        )
    return InputError(
        f"{name} must be a list of plain numbers. To open a file, use rk.read.",
        f"يجب أن يكون {name} قائمة أعداد عادية. لفتح ملف استعمل rk.read.",
    )


def _is_number(value: object) -> bool:
    try:
        float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return False
    return True


def column_numbers(name: str, values: object) -> Array:
    """As `numbers`. A table of one column is that column, and a wider one is refused."""
    headers = getattr(values, "columns", None)
    if headers is None:
        return numbers(name, values)
    if len(headers) != 1:
        raise whole_table(name)
    return numbers(name, np.asarray(values)[:, 0])


def whole_table(name: str) -> InputError:
    named, batch = "rk.LifeData(table['time'], table['failed'])", "table.to_numpy()"
    return InputError(
        f"{name} is a whole table. Name its columns: {named}. "
        f"Only if each row is a sample of its own, give {batch}.",
        f"المُدخل {name} جدول كامل. حدّد أعمدته: \u2066{named}\u2069. "
        f"وإن كان كل صف عينة مستقلة فأعطِ \u2066{batch}\u2069.",
    )


def refuse_flags_among_times(time: Array) -> None:
    """Pairs of (time, flag) would pass for a batch of replicates."""
    for lines, taken in ((time.T, "table[:, {}]"), (time, "table[{}]")) if time.ndim == 2 else ():
        if 2 <= len(lines) <= 4 and lines.shape[1] > 2 and lines.max() > 1:
            flags = [i for i, line in enumerate(lines) if set(np.unique(line)) == {0, 1}]
            if flags:
                place = taken.format(flags[0])
                raise InputError(
                    f"time is a whole table, and {place} holds only 0 and 1, like a status. Give "
                    "the times and the status apart: rk.LifeData(time, failed). If this is a "
                    "batch of complete samples, use rk.LifeData(table, failed=1).",
                    f"المُدخل time جدول كامل، وليس في \u2066{place}\u2069 إلا 0 و1 كأنه عمود حالة. "
                    "افصل الأزمنة عن الحالة: \u2066rk.LifeData(time, failed)\u2069. وإن كان دفعة "
                    "من عينات تامة فاستعمل \u2066rk.LifeData(table, failed=1)\u2069.",
                )


def refuse_rows(bad: Array, name: str, values: Array, english: str, arabic: str) -> None:
    """Refuse the first row where `bad` holds. Rows count from 1, as in a spreadsheet."""
    if not bad.any():
        return
    place = np.unravel_index(np.argmax(bad), bad.shape)
    value = np.broadcast_to(values, bad.shape)[place]
    row = place[-1] + 1 if place else 1
    where, where_ar = f"row {row}", f"الصف {row}"
    if bad.ndim == 2 and len(bad) > 1:
        where += f" of replicate {place[0] + 1}"
        where_ar += f" من التكرار {place[0] + 1}"
    raise InputError(
        f"{name}, {where}, is {value:g}: {english}",
        f"قيمة {name} في {where_ar} هي {value:g}: {arabic}",
    )


def column(name: str, values: object, time: Array) -> Array:
    """A column with one entry for each time."""
    array = column_numbers(name, values)
    if time.ndim == 1 and array.shape == (len(time), 1):
        array = array[:, 0]
    if array.shape not in (time.shape, time.shape[-1:], ()):
        has, needs = ("×".join(map(str, a.shape)) for a in (array, time))
        raise InputError(
            f"{name} has {has} values and time has {needs}: give one for each time.",
            f"في {name} {has} من القيم وفي time {needs}: أعطِ قيمة واحدة لكل زمن.",
        )
    return np.broadcast_to(array, array.shape or time.shape[-1:])


def checked_times(values: object) -> Array:
    time = column_numbers("time", values)
    if time.ndim not in (1, 2) or time.size == 0:
        raise InputError(
            "time must be a list with at least one time, or a table with one replicate per row.",
            "يجب أن يكون time قائمة فيها زمن واحد على الأقل، أو جدولًا في كل صف منه تكرار.",
        )
    refuse_rows(
        ~(np.isfinite(time) & (time >= 0)),
        "time",
        time,
        "a time must be a finite number, 0 or more. Correct that row; for a unit still "
        "running, give its age so far with failed = 0.",
        "يجب أن يكون الزمن عددًا منتهيًا غير سالب. صحّح هذا الصف، وإن كانت الوحدة ما زالت "
        "تعمل فاكتب عمرها حتى الآن مع failed = 0.",
    )
    return time


def checked_flags(values: object, time: Array) -> Array:
    failed = column("failed", values, time)
    refuse_rows(
        (failed != 0) & (failed != 1),
        "failed",
        failed,
        "use 1 for a failure and 0 for a unit still running, and recode anything else.",
        "استعمل 1 للفشل و0 للوحدة التي ما زالت تعمل، وأعد ترميز ما سواهما.",
    )
    return failed.astype(bool)


def checked_counts(values: object, time: Array) -> Array:
    count = column("count", values, time)
    refuse_rows(
        ~((count >= 0) & (count < 2**53) & (count == np.floor(count))),
        "count",
        count,
        "a count is the number of units in that row: a whole number, 0 or more.",
        "هذا العمود هو عدد الوحدات في الصف، فيجب أن يكون عددًا صحيحًا غير سالب.",
    )
    if not count.any():
        raise InputError(
            "Every count is 0, so there are no units. Give the number of units in each row.",
            "قيم count كلها 0، فلا توجد وحدات. أعطِ عدد الوحدات في كل صف.",
        )
    refuse_rows(
        (count == 0) & np.atleast_2d(count).any(0),
        "count",
        count,
        "in a batch, a row must be empty in every replicate or in none. Fit the samples apart.",
        "في الدفعة يكون الصف خاليًا في التكرارات كلها أو لا يخلو في أي منها. قدّر كل عينة وحدها.",
    )
    return count.astype(np.int64)


def checked_stresses(values: object, time: Array) -> Array:
    stress = column("stress", values, time)
    refuse_rows(
        ~np.isfinite(stress),
        "stress",
        stress,
        "a stress must be a finite number. Correct that row.",
        "يجب أن يكون الإجهاد عددًا منتهيًا. صحّح هذا الصف.",
    )
    return stress
