"""Questions about columns that would go unused, although using them would change the fit."""

from collections.abc import Sequence

import numpy as np

from relkit.errors import InputError
from relkit.files.reading import vocabulary as words
from relkit.files.reading.advice import Choice, as_role, ignoring, names, question
from relkit.files.reading.looks import Look
from relkit.files.reading.sheet import Column
from relkit.files.reading.status import as_status


def columns(looks: Sequence[Look]) -> list[Column]:
    return [look.column for look in looks]


def which_time(candidates: list[Look]) -> InputError:
    listed = names(columns(candidates))
    english = f"More than one column could be the time: {listed}."
    arabic = f"يصلح أكثر من عمود لأن يكون عمود الزمن: {listed}."
    starts = [c for c in candidates if words.START.search(c.header) and c.numbers.any()]
    if starts:
        english += (
            " If a life is the difference of two columns, add a column that holds it. Units that "
            "entered the test late, and failures known only to lie between two times, cannot be "
            "read."
        )
        arabic += (
            " إن كان العمر هو الفرق بين عمودين فأضف إلى الملف عمودًا لهذا الفرق. ولا تُقرأ بيانات "
            "وحدات دخلت الاختبار متأخرة، ولا حالات فشل لا يُعرف إلا أنها وقعت بين زمنين."
        )
    ends = [look for look in candidates if not words.START.search(look.header)]
    return question(english, arabic, as_role("time", columns(ends or candidates)))


def check_time(time: Look, others: list[Look]) -> None:
    """For a time that the user did not name."""
    if rivals := [look for look in others if _is_rival(look, time)]:
        raise which_time(sorted([time, *rivals], key=lambda look: look.column.position))


def _is_rival(other: Look, time: Look) -> bool:
    if other.role is not None or other.is_aside or len(other.values) < 2 or other.is_status:
        return False
    a, b = other.numbers, time.numbers
    if np.array_equal(a, b, equal_nan=True):
        return False
    if other.says_time:
        return True
    if other.values.min() < 0 or other.is_identifier or (other.says_count and other.is_whole):
        return False
    if not words.is_plainly_time(time.column.header):
        return True  # "age" may be a patient's, and "repair time" is no life
    known = np.isfinite(a) & np.isfinite(b)
    a, b = a[known], b[known]
    if len(a) < 5 or not np.ptp(a) or not np.ptp(b) or a.max() <= 1 < b.max():
        return False
    # The other end of an interval, or the same life on another clock.
    bounds = (a <= b).all() and a.max() > np.median(b) or (a >= b).all() and b.max() > np.median(a)
    return bool(bounds or np.corrcoef(a / a.max(), b / np.abs(b).max())[0, 1] > 0.95)


def check_survivors(
    others: list[Look], status: Look | None, count: Look | None, coded: bool
) -> None:
    """A life table keeps its survivors in a column of their own, and no argument can read it."""
    if coded and status is None:  # the user's codes are for one of these
        others = [look for look in others if look.role not in words.STATUS_ROLES]
    apart = [
        look
        for look in others
        if _holds_survivors(look, status, count) or any(_tally_pair(f, look) for f in others)
    ]
    if apart:
        listed = names(columns(apart))
        raise question(
            f"Units still running seem to be kept apart, in column {listed}, and would be lost. "
            "Rewrite the file with the columns time, status and count, giving failures and "
            "survivors rows of their own.",
            f"يبدو أن الوحدات التي ما زالت تعمل مسجلة على حدة في العمود {listed}، فلن تدخل في "
            "التقدير. أعد كتابة الملف بثلاثة أعمدة: الزمن والحالة والعدد، واجعل للوحدات الفاشلة "
            "صفوفًا وللوحدات الباقية صفوفًا أخرى.",
            [
                *(way for look in apart if not status for way in _as_codes(look)),
                ignoring(columns(apart)),
            ],
        )


def _as_codes(look: Look) -> list[Choice]:
    tally = look.says_count and look.role not in ("failed", "censored")
    if tally or not look.is_whole or look.values.max() > 9:
        return []
    name = look.column.name
    return [
        Choice(
            f'failed={look.column.argument}, codes={{"failed": [...], "running": [...]}}',
            f"column {name} holds status codes, which you list in the brackets",
            f"كانت قيم العمود {name} رموزًا للحالة تسردها أنت بين الأقواس",
        )
    ]


def _holds_survivors(look: Look, status: Look | None, count: Look | None) -> bool:
    if not look.values.size or words.is_aside(look.column.header):
        return False
    if words.AT_RISK.search(look.header):
        one_by_one = status and (np.diff(look.numbers) == -1).all()
        return look.could_count and not (status and count) and not one_by_one
    if not words.LEFT_RUNNING.search(look.header) or {"or", "او"} & set(look.header.split()):
        return False
    if look.says_count:
        return look.is_whole and bool(look.values.any())
    if look.is_measurement or look.says_time:
        return status is None  # beside a status, these are the times when watching would end
    return look.could_count and not look.codes <= {"1", "2"}


def _tally_pair(failed: Look, running: Look) -> bool:
    """Numbers failed and withdrawn at each time. Flags would never both be set in one row."""
    if failed is running or not (words.LEFT_RUNNING.search(running.header) and failed.is_whole):
        return False
    tally = failed.role == "failed" or (failed.role == "unclear" and failed.says_count)
    if not tally or not running.codes <= {"0", "1"}:
        return False
    if failed.could_count:
        return "0" in failed.codes or running.header.endswith(("ions", "als"))
    return running.role == "censored" and ("1", "1") in _pairs(failed, running)


def _pairs(one: Look, other: Look) -> set[tuple[str, str]]:
    return set(zip(one.sample, other.sample, strict=True))


def check_counts(others: list[Look], used: list[Look], status: Look | None) -> None:
    """For a file in which no count was found."""
    whole = [look for look in others if look.is_whole and look.codes != {"1"}]
    suspects = [look for look in whole if look.says_count and not _numbers_rows(look)]
    if not suspects and not _rows_are_units(others, used):
        suspects = [look for look in whole if _has_counts_values(look)]
        measured = [look for look in others if look.values.size and not look.is_identifier]
        if status and len(measured) >= 3 and len(status.sample) >= 15:  # a table of covariates
            suspects = [look for look in suspects if _groups_one_outcome(look, status)]
    if suspects:
        coded = [look for look in suspects if not status and len(look.codes) <= 5]
        listed = names(columns(suspects))
        raise question(
            f"Column {listed} may count the units in each row.",
            f"قد يكون العمود {listed} عدد الوحدات في كل صف.",
            [
                *as_role("count" if status else "failures", columns(suspects)),
                *(way for look in coded for way in _as_codes(look)),
                ignoring(columns(suspects)),
            ],
        )


def _numbers_rows(look: Look) -> bool:
    return look.is_serial and len(look.sample) > 5


def _has_counts_values(look: Look) -> bool:
    if look.is_aside or look.says_time or look.is_identifier or not look.could_count:
        return False
    # However many survive together, some rows hold few; and counts vary more than sizes do.
    least, most = look.values.min(), look.values.max()
    few = np.mean(look.numbers <= 9) >= 0.1 or (
        len(look.sample) <= 40 and least <= min(30, most / 3)
    )
    return bool(few and least < most)


def _rows_are_units(others: list[Look], used: list[Look]) -> bool:
    """Whoever counts units does not write the same time and status again and again."""
    rows = list(zip(*(look.sample for look in used), strict=True))
    repeats = len(rows) - len(set(rows))
    return len(others) == 1 and repeats >= max(3, len(rows) / 5)


def _groups_one_outcome(look: Look, status: Look) -> bool:
    """Failures one at a time and survivors in groups, as counts have them and covariates do not."""
    outcome = np.array(status.sample)
    ones = [np.mean(look.numbers[outcome == value] == 1) for value in set(status.sample)]
    return bool(look.values.min() == 1 and look.values.max() > 4 and np.ptp(ones) > 0.5)


def check_second_status(status: Look, others: list[Look]) -> None:
    """For a status that the user did not name: no other may part the units differently."""
    for look in others:
        spoken = look.codes & words.FAILURE - {"f"} and look.codes & words.RUNNING - {"s", "c"}
        flagged = look.role == "unclear" and look.codes <= words.YES | words.NO
        if len(look.codes) == 2 and (spoken or flagged) and len(_pairs(status, look)) > 2:
            raise which_status([status, look])


def which_status(candidates: list[Look]) -> InputError:
    listed = names(columns(candidates))
    counts = [look for look in candidates if look.could_count]
    return question(
        f"More than one column could be the status: {listed}.",
        f"يصلح أكثر من عمود لأن يكون عمود الحالة: {listed}.",
        [
            *(way for c in candidates[:6] for way in as_status(c.column, c.role, c.codes)),
            *as_role("count", columns(counts)),
            ignoring(columns(candidates)),
        ],
    )
