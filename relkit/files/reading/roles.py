"""Decide which column holds the time, the status, the count and the stress."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from relkit.errors import InputError
from relkit.files.reading import doubts
from relkit.files.reading.advice import Choice, as_role, ignoring, names, question
from relkit.files.reading.doubts import columns
from relkit.files.reading.layout import Layout
from relkit.files.reading.looks import Look
from relkit.files.reading.sheet import Column, Name, ltr, tidy
from relkit.files.reading.status import as_status
from relkit.files.reading.vocabulary import FAILURE, RUNNING, SURVIVORS, key

ARABIC = {"time": "الزمن", "status": "الحالة", "count": "عدد الوحدات", "stress": "الإجهاد"}


@dataclass
class Roles:
    time: Column
    status: Column | None
    status_role: str  # failed, censored, status or unclear
    count: Column | None
    stress: Column | None
    unused: list[Column]


def assign(layout: Layout, named: Mapping[str, Name], ignore: list[Name], has_codes: bool) -> Roles:
    """`named` holds the user's own choices, which always win."""
    chosen = {role: find(layout, role, name) for role, name in named.items()}
    ignored = [find(layout, "ignore", name) for name in ignore]
    taken = [*chosen.values(), *set(ignored)]
    if len(set(taken)) < len(taken):
        twice = max(taken, key=taken.count).name
        raise InputError(
            f"Column {twice} is named in two arguments. Give each column one role.",
            f"ذُكر العمود {twice} في مُدخلين. أعطِ كل عمود دورًا واحدًا.",
        )
    given = {role: Look(column) for role, column in chosen.items()}
    free = [Look(column) for column in layout.columns if column not in taken]

    def without(*used: Look | None) -> list[Look]:
        return [look for look in free if look not in used]

    time = given.get("time") or _time(layout, free)
    count = given.get("count") or _count(without(time))
    stress = given.get("stress") or _only("stress", _headed(without(time), "stress"))
    free = without(time, count, stress)
    if "time" not in given:
        doubts.check_time(time, [look for look in free if not SURVIVORS.search(look.header)])
    role = "censored" if "censored" in given else "failed"
    status = given.get(role)
    headed = [look for look in free if look.role in ("failed", "status") and not look.could_count]
    doubts.check_survivors(free, status or next(iter(headed), None), count, has_codes)
    if status is None:
        # "Number in State" and "n_failed" count units, though they speak of a status.
        tallies = [look for look in free if look.says_count and look.could_count and not count]
        status, role = _status(without(*() if has_codes else tallies), has_codes)
    if count is None:
        used = [look for look in (time, status, stress) if look]
        doubts.check_counts(without(status), used, status)
    status_column, count_column, stress_column = (
        look.column if look else None for look in (status, count, stress)
    )
    read = time.column, status_column, count_column, stress_column
    unused = [column for column in layout.columns if column not in read]
    return Roles(time.column, status_column, role, count_column, stress_column, unused)


def find(layout: Layout, argument: str, name: Name) -> Column:
    """A column by its header, exactly or in any spelling, or by its position."""
    matches = []
    if isinstance(name, str) and tidy(name):
        matches = [column for column in layout.columns if column.header == tidy(name)]
        matches = matches or [c for c in layout.columns if c.header and key(c.header) == key(name)]
    elif isinstance(name, Integral) and not isinstance(name, bool):
        matches = [column for column in layout.columns if column.position == name]
    if len(matches) != 1:
        raise InputError(
            f"{argument} is {name!r}, which does not pick one column. The columns are "
            f"{layout.names}. Give a header, or a position counting from 1.",
            f"قيمة {argument} هي {name!r}، وهي لا تعيّن عمودًا واحدًا. الأعمدة هي {layout.names}. "
            "اكتب عنوان العمود، أو ترتيبه بدءًا من 1.",
        )
    return matches[0]


def _headed(free: list[Look], role: str | None) -> list[Look]:
    return [look for look in free if look.role == role and look.has_numbers]


def _only(role: str, looks: list[Look]) -> Look | None:
    if len(looks) > 1:
        listed = names(columns(looks))
        raise question(
            f"More than one column could be the {role}: {listed}.",
            f"يصلح أكثر من عمود لأن يكون عمود {ARABIC[role]}: {listed}.",
            [*as_role(role, columns(looks)), *[ignoring(columns(looks))] * (role == "count")],
        )
    return looks[0] if looks else None


def _time(layout: Layout, free: list[Look]) -> Look:
    # A time column with no number in it is chosen too, so that its first cell is refused by row.
    headed = _headed(free, "time") or [look for look in free if look.role == "time"][:1]
    if len(headed) > 1:
        raise doubts.which_time([look for look in free if look in headed or look.says_time])
    if headed:
        return headed[0]
    if len(free) == len(layout.columns) == 1 and not SURVIVORS.search(free[0].header):
        return free[0]
    numeric = _headed(free, None)
    if not layout.has_header and len(numeric) > 1:
        raise _no_header(numeric)
    if layout.has_header:
        numeric = [c for c in numeric if c.says_time or not (c.is_serial or c.is_status)]
        numeric = [look for look in numeric if not SURVIVORS.search(look.header)]
    if any(look.says_time for look in numeric):
        tallies = [c for c in numeric if c.says_count and c.is_whole and not c.says_time]
        numeric = [look for look in numeric if not look.is_aside and look not in tallies]
    if len(numeric) > 1:
        raise doubts.which_time(numeric)
    if numeric:
        return numeric[0]
    possible = [look for look in free if look.has_numbers and not look.codes <= {"0", "1"}]
    raise question(
        f"No column is clearly the time. The columns are {layout.names}. A file of dates needs "
        "a column of elapsed time.",
        f"لا يتضح أي الأعمدة هو الزمن، والأعمدة هي {layout.names}. وإن كان في الملف تواريخ فقط "
        "فأضف إليه عمودًا للزمن المنقضي.",
        as_role("time", columns(possible)),
    )


def _no_header(numeric: list[Look]) -> InputError:
    possible = [look for look in numeric if not look.codes <= {"0", "1"}]
    ways = [
        *as_role("time", columns(possible)),
        Choice('time="all"', "every number is a time", "كانت الأعداد كلها أزمنة"),
    ]
    if len(numeric) == 2 and all(look.is_whole for look in numeric):
        ways.append(
            Choice(
                'decimal=","',
                "each line is one number with a decimal comma",
                "كان كل سطر عددًا واحدًا فيه فاصلة عشرية",
            )
        )
    if all(len(tidy(cell)) in (0, 3) for cell in numeric[1].column.cells[:1000]):
        ways.append(
            Choice(
                'decimal="."',
                "each line is one number with its thousands set apart",
                "كان كل سطر عددًا واحدًا فيه فاصل للآلاف",
            )
        )
    return question(
        "The file has several columns of numbers and no header.",
        "في الملف عدة أعمدة من الأعداد بلا عناوين.",
        ways,
    )


def _count(free: list[Look]) -> Look | None:
    look = _only("count", _headed(free, "count"))
    if look is None:
        return None
    steps = np.diff(look.numbers)
    # Under n, a constant may be the sample's size, and a falling number the units at risk.
    other = look.header in ("n", "freq", "frequency") and look.could_count and len(steps) > 2
    other = other and (not any(steps) or (look.header == "n" and all(steps < 0)))
    flags = look.codes == {"0", "1"}
    if other or flags or look.is_serial or look.header == "number":
        name = look.column.name
        raise question(
            f"Column {name} may count the units in each row, or only number the rows, or be "
            "something else, such as the size of the sample.",
            f"قد يكون العمود {name} عدد الوحدات في كل صف، وقد يكون ترقيمًا للصفوف أو شيئًا آخر "
            "كحجم العينة.",
            [
                *as_role("count", [look.column]),
                *(as_status(look.column, None, look.codes) if flags else []),
                ignoring([look.column]),
            ],
        )
    return look


def _status(free: list[Look], has_codes: bool) -> tuple[Look | None, str]:
    """Any sign of a status is followed up: survivors taken for failures would ruin every fit."""
    found = (
        [look for look in free if look.role in ("failed", "censored", "status")]
        or [look for look in free if look.role == "unclear"]
        or [look for look in free if look.could_be_status]
    )
    # Words such as F and S speak for themselves, beside a column that merely has gaps.
    if len(found) > 1 and not any(look.role for look in found):
        found = [look for look in found if look.is_status] if _speaks(found) else found
    if len(found) > 1:
        raise doubts.which_status(found)
    if found:
        doubts.check_second_status(found[0], [look for look in free if look not in found])
        role = found[0].role
        return found[0], role if role in ("failed", "censored", "status") else "unclear"
    if has_codes:
        raise InputError(
            "codes was given, but no status column was found. Name it too, with failed=.",
            f"أُعطيت codes ولم يُعثر على عمود للحالة. حدّده أيضًا في {ltr('failed=')}.",
        )
    return None, "unclear"


def _speaks(looks: list[Look]) -> bool:
    return any(len(look.codes) > 1 and look.codes <= FAILURE | RUNNING for look in looks)
