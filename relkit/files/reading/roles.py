"""Decide which column holds the time, the status, the count and the stress."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

from relkit.errors import InputError
from relkit.files.reading.layout import Layout
from relkit.files.reading.numerals import is_number
from relkit.files.reading.sheet import Column, ltr, tidy
from relkit.files.reading.status import code, looks_like_status
from relkit.files.reading.vocabulary import SURVIVORS, header_role, key

ARABIC = {"time": "الزمن", "status": "الحالة", "count": "عدد الوحدات", "stress": "الإجهاد"}


@dataclass
class Roles:
    time: Column
    status: Column | None
    status_role: str  # failed, censored, status or unclear
    count: Column | None
    stress: Column | None
    unused: list[Column]


def assign(layout: Layout, named: dict[str, Any], ignore: list[Any], has_codes: bool) -> Roles:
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
    free = {column: header_role(column.header) for column in layout.columns if column not in taken}
    time = chosen.get("time") or _time(layout, free)
    free.pop(time, None)
    count = chosen.get("count") or _count(free)
    stress = chosen.get("stress") or _only("stress", _headed(free, "stress"))
    free = {column: role for column, role in free.items() if column not in (count, stress)}
    role = "censored" if "censored" in chosen else "failed"
    status = chosen.get(role)
    if status is None:
        status, role = _status(free, has_codes)
    unused = [column for column in layout.columns if column not in (time, status, count, stress)]
    return Roles(time, status, role, count, stress, unused)


def find(layout: Layout, argument: str, name: Any) -> Column:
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


def _headed(free: dict[Column, str | None], role: str | None) -> list[Column]:
    return [column for column in free if free[column] == role and _has_numbers(column)]


def _has_numbers(column: Column) -> bool:
    return any(map(is_number, filter(tidy, column.cells[:1000] + column.cells[-1000:])))


def _is_serial(column: Column) -> bool:
    first = [code(cell) for cell in column.cells[:1000]]
    return len(first) > 2 and any(first == [str(i + k) for i in range(len(first))] for k in (0, 1))


def _only(role: str, columns: list[Column]) -> Column | None:
    if len(columns) > 1:
        names = [column.name for column in columns]
        if len(set(names)) < len(names):
            names = [str(column.position) for column in columns]
        listed = ", ".join(names[:20])
        choice = f"ignore={names[-1]}" if role == "status" else f"{role}={names[0]}"
        raise InputError(
            f"More than one column could be the {role}: {listed}. Settle it, as in {choice}.",
            f"يصلح أكثر من عمود لأن يكون عمود {ARABIC[role]}: {listed}. "
            f"احسم ذلك بكتابة {ltr(choice)} مثلًا.",
        )
    return columns[0] if columns else None


def _time(layout: Layout, free: dict[Column, str | None]) -> Column:
    # A time column with no number in it is chosen too, so that its first cell is refused by row.
    headed = _headed(free, "time") or [column for column in free if free[column] == "time"][:1]
    if column := _only("time", headed):
        return column
    first = layout.columns[0]
    if list(free) == layout.columns == [first] and not SURVIVORS.search(key(first.header)):
        return first
    numeric = _headed(free, None)
    if not layout.has_header and len(numeric) > 1:
        raise InputError(
            "The file has several columns of numbers and no header. Name them by position, as in "
            'time=1, failed=2. If every number is a time, add time="all". If each line is one '
            'number with a comma in it, add decimal="," or decimal=".".',
            "في الملف عدة أعمدة من الأعداد بلا عناوين. حدّدها بترتيبها، مثل "
            + ltr("time=1, failed=2")
            + ". وإن كانت الأعداد كلها أزمنة فأضف "
            + ltr('time="all"')
            + ". وإن كان كل سطر عددًا واحدًا فيه فاصلة فحدّد العلامة العشرية، مثل "
            + ltr('decimal=","')
            + ".",
        )
    likely = [c for c in numeric if not _is_serial(c) and not looks_like_status(c)]
    if column := _only("time", likely if layout.has_header else numeric):
        return column
    choice = f"time={next(filter(_has_numbers, layout.columns), layout.columns[0]).name}"
    raise InputError(
        f"No column is clearly the time. The columns are {layout.names}. Name it, as in {choice}.",
        f"لا يتضح أي الأعمدة هو الزمن، والأعمدة هي {layout.names}. حدّده، مثل {ltr(choice)}.",
    )


def _count(free: dict[Column, str | None]) -> Column | None:
    column = _only("count", _headed(free, "count"))
    if column and (_is_serial(column) or key(column.header) == "number"):
        count, ignore = f"count={column.name}", f"ignore={column.name}"
        raise InputError(
            f"Column {column.name} may count the units in each row, or only number the rows. "
            f"Add {count} or {ignore}.",
            f"قد يكون العمود {column.name} عدد الوحدات في كل صف، وقد يكون ترقيمًا للصفوف فقط. "
            f"أضف {ltr(count)} أو {ltr(ignore)}.",
        )
    return column


def _status(free: dict[Column, str | None], has_codes: bool) -> tuple[Column | None, str]:
    """Any sign of a status is followed up: survivors taken for failures would ruin every fit."""
    for roles in (("failed", "censored", "status"), ("unclear",)):
        if column := _only("status", [column for column in free if free[column] in roles]):
            return column, str(free[column])
    suspects = [
        c
        for c in free
        if looks_like_status(c) and not (_is_serial(c) or len(c.cells) < 3 and free[c] == "label")
    ]
    column = _only("status", suspects)
    if has_codes and column is None:
        raise InputError(
            'codes was given, but no status column was found. Name it too, as in failed="result".',
            "أُعطيت codes ولم يُعثر على عمود للحالة. حدّده أيضًا، مثل " + ltr('failed="result"') + ".",
        )
    return column, "unclear"
