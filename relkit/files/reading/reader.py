"""`read`: a user's own file as LifeData. What is unclear is refused, never guessed in silence."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import TypeVar, cast

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData
from relkit.errors import InputError, one_of
from relkit.files.reading import lists, totals
from relkit.files.reading.advice import keeping
from relkit.files.reading.cells import read_sheet
from relkit.files.reading.layout import Layout, find_layout
from relkit.files.reading.numerals import Numerals, decimal_mark
from relkit.files.reading.roles import ARABIC, Roles, assign
from relkit.files.reading.sheet import Column, Name, Note, Sheet, ltr
from relkit.files.reading.source import Source
from relkit.files.reading.status import complete_note, read_status, stated_meanings
from relkit.files.reading.vocabulary import header_unit, key

Item = TypeVar("Item")


def read(
    source: Source,
    *,
    time: Name | None = None,
    failed: Name | None = None,
    censored: Name | None = None,
    count: Name | None = None,
    stress: Name | None = None,
    codes: Mapping[str, object] | None = None,
    ignore: Name | Iterable[Name] | None = None,
    skip: int | Iterable[int] | None = None,
    sheet: Name | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> LifeData:
    """Open a CSV, TSV, plain list or workbook, from a path, an upload button or an open file.

    Most files need no other argument, and a refusal names the one to add. A column or sheet is
    given by its name or its position. Positions and rows count from 1, as in a spreadsheet.

    source: the path, the upload button, the open file, or the file's bytes.
    time, count, stress: the column that holds each; time="all" takes every number as a time.
    failed, censored: the status column, where 1 means failed, or 1 means still running.
    codes: other status codes, as in {"failed": 2, "running": 1}. "" is an empty cell, and "any"
        is any other entry.
    ignore, skip: columns and rows to leave out on purpose.
    sheet: the workbook's sheet.
    decimal: "." or ",".
    encoding: of a text file, such as "cp1252".

    تقرأ بيانات الحياة من ملف نصي أو مصنف Excel. وإذا احتمل الملف أكثر من قراءة رفضته، وذكرت
    المُدخل الذي يحسم الأمر.

    >>> pumps = rk.read(b"hours,status\\n120,failed\\n340,failed\\n500,running")
    >>> pumps.n, pumps.r
    (3, 2)
    """
    one_of("decimal", decimal, (None, ".", ","))
    if failed is not None and censored is not None:
        raise InputError(
            "Give failed or censored, not both: each is the opposite of the other.",
            "أعطِ failed أو censored لا كليهما، فكل منهما عكس الآخر.",
        )
    given = {"time": time, "failed": failed, "censored": censored, "count": count, "stress": stress}
    named = {role: name for role, name in given.items() if name is not None}
    stated = None if codes is None else stated_meanings(codes)
    page = read_sheet(source, sheet, encoding, decimal)
    skipped = _skipped_rows(skip, len(page.rows))
    ignored: list[Name] = _several(ignore)
    search = skip is None or bool(skipped)
    try:
        return _from_sheet(page, named, stated, ignored, skipped, search, decimal)
    except InputError as refusal:
        raise keeping(refusal, skipped, ignored) from None


def _from_sheet(
    page: Sheet,
    named: dict[str, Name],
    stated: dict[str, bool] | None,
    ignored: list[Name],
    skipped: set[int],
    look_for_totals: bool,
    decimal: str | None,
) -> LifeData:
    layout = find_layout(page, skipped, {key(n) for n in named.values() if isinstance(n, str)})
    page.rows.clear()  # the layout holds the cells now, and a large file needs the memory

    if look_for_totals:
        totals.check_labels(layout.columns, bool(skipped))
    flat = named.get("time") == "all" or (not named and not ignored and lists.is_list(layout))
    if flat:
        layout, named["time"] = lists.as_one_column(layout), 1
    roles = assign(layout, named, ignored, stated is not None)

    columns = {"time": roles.time, "count": roles.count, "stress": roles.stress}
    numerals = {role: Numerals(c, role == "time") for role, c in columns.items() if c}
    mark, decimal_notes = decimal_mark(list(numerals.values()), decimal, page.delimiter)
    values = {role: part.values(mark) for role, part in numerals.items()}
    _check_values(values, numerals)
    status, status_note = _status(roles, numerals["time"].running, stated)
    if roles.count:
        _check_survivors_counted(roles.count, values["count"], status)
    if look_for_totals and roles.status is None and not flat:
        totals.check_sum(values["time"], layout.rows, bool(skipped))

    data = LifeData(failed=status, **values)
    data.unit = header_unit(roles.time.header)
    data.notes = (
        _columns_note(columns, layout, flat),
        status_note,
        *decimal_notes,
        *_left_out_notes(roles, layout, skipped),
        *page.notes,
    )
    return data


def _several(value: Item | Iterable[Item] | None) -> list[Item]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [] if value is None else [cast(Item, value)]


def _skipped_rows(skip: int | Iterable[int] | None, last: int) -> set[int]:
    rows: list[int] = _several(skip)
    for row in rows:
        if isinstance(row, bool) or not isinstance(row, Integral) or not 1 <= int(row) <= last:
            raise InputError(
                f"skip holds {row!r}: list the file's own row numbers, from 1 to {last}.",
                f"في skip القيمة {row!r}: اكتب أرقام الصفوف كما هي في الملف، من 1 إلى {last}.",
            )
    return set(map(int, rows))


def _check_values(values: dict[str, Array], numerals: dict[str, Numerals]) -> None:
    """LifeData checks these too, but only here are the file's row numbers known."""

    def require(role: str, good: Array, english: str, arabic: str) -> None:
        if not good.all():
            column = numerals[role].column
            raise column.refuse(column.cells[int(np.argmin(good))], english, arabic)

    for role, array in values.items():
        require(role, np.isfinite(array), "that number is too large.", "هذا العدد أكبر مما يُمثَّل.")
    require("time", values["time"] >= 0, "a time cannot be negative.", "لا يكون الزمن سالبًا.")
    if (count := values.get("count")) is not None:
        ignore = f"ignore={numerals['count'].column.argument}"
        require(
            "count",
            (count >= 0) & (count < 2**53) & (count % 1 == 0),
            f"a count of units is a whole number, 0 or more. If this is no count, add {ignore}.",
            f"عدد الوحدات عدد صحيح غير سالب. إن لم يكن هذا عمود العدد فأضف {ltr(ignore)}.",
        )


def _check_survivors_counted(column: Column, count: Array, failed: Array) -> None:
    if not failed.all() and not count[~failed].any():
        ignore = f"ignore={column.argument}"
        raise InputError(
            f"Column {column.name} is 0 for every unit still running, so it seems to count "
            "failures, not units. Write the number of units in those rows, or delete them if "
            f"there were none. If each row is one unit, use {ignore} and leave count out.",
            f"قيمة العمود {column.name} هي 0 في كل صفوف الوحدات التي ما زالت تعمل، فيبدو أنه عدد "
            "حالات الفشل لا عدد الوحدات. اكتب عدد الوحدات في تلك الصفوف، أو احذفها إن كانت خالية. "
            f"وإن كان كل صف وحدة فاكتب {ltr(ignore)} واحذف count.",
        )


def _status(roles: Roles, running: Array, stated: dict[str, bool] | None) -> tuple[Array, Note]:
    if roles.status:
        failed, note = read_status(roles.status, roles.status_role, stated, bool(roles.count))
        if (clash := failed & running).any():
            i = int(np.argmax(clash))
            raise roles.time.refuse(
                roles.time.cells[i],
                f"that marks a unit still running, but column {roles.status.name} says that it "
                "failed. Correct one of the two.",
                f"هذه علامة وحدة ما زالت تعمل، لكن العمود {roles.status.name} يذكر أنها فشلت. "
                "صحّح أحدهما.",
                start=i,
            )
        return failed, note
    if running.any():
        return ~running, (
            "A time written as 1200+ or >1200 is a unit still running; the others failed.",
            f"الزمن المكتوب بالصورة {ltr('1200+')} أو {ltr('>1200')} لوحدة ما زالت تعمل، "
            "وبقية الوحدات فشلت.",
        )
    return ~running, complete_note(roles.unused)


def _columns_note(columns: dict[str, Column | None], layout: Layout, flat: bool) -> Note:
    used = {role: column.name for role, column in columns.items() if column}
    english = " ".join(f"{role.capitalize()}: column {name}." for role, name in used.items())
    arabic = " ".join(f"{ARABIC[role]} من العمود {name}." for role, name in used.items())
    if flat:
        english, arabic = "Every number is a time.", "كل عدد في الملف زمن."
    first, last = layout.rows[0], layout.rows[-1]
    return f"{english} Rows {first} to {last}.", f"{arabic} الصفوف من {first} إلى {last}."


def _left_out_notes(roles: Roles, layout: Layout, skipped: set[int]) -> list[Note]:
    kinds: list[tuple[str, str, Sequence[Name]]] = [
        ("Columns not used", "أعمدة لم تُستعمل", [column.name for column in roles.unused]),
        ("Taken as a title, row", "أرقام الصفوف التي عُدّت عناوين", layout.titles),
        ("Passed over as empty, row", "أرقام الصفوف الفارغة", layout.gaps),
        ("Skipped as asked, row", "أرقام الصفوف المستبعدة بطلبك", sorted(skipped)),
    ]
    notes = []
    for english, arabic, items in kinds:
        if items:
            listed = ", ".join(map(str, items[:20])) + (f", … ({len(items)})" * (len(items) > 20))
            notes.append((f"{english}: {listed}.", f"{arabic}: {listed.replace(', ', '، ')}."))
    return notes
