"""Read a status column: did each unit fail, or is it still running?"""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.files.reading.numerals import bare
from relkit.files.reading.sheet import Cell, Column, Note, has_content, ltr, quoted
from relkit.files.reading.vocabulary import FAILURE, NO, RESULT, RUNNING, STATUS_LIKE, YES, key

EXAMPLE = 'codes={"failed": 2, "running": 1}'


def code(cell: Any) -> str:
    """One spelling for 1, 1.0, "١" and "1,00", and for "Failed" and "FAILED"."""
    text = bare(cell if isinstance(cell, str) else str(cell))
    if re.fullmatch(r"[-+]?\d+([.,٫]\d*)?", text):
        return re.sub(r"[.,٫]0*$", "", text)
    return key(text) if text[:1].isalnum() else text


def stated_meanings(codes: Any) -> dict[str, bool]:
    """The user's `codes`, as code -> failed."""
    meanings: dict[str, bool] = {}
    valid = isinstance(codes, Mapping) and bool(codes) and set(codes) <= {"failed", "running"}
    for outcome, listed in codes.items() if valid else ():
        for value in listed if isinstance(listed, list | tuple | set) else [listed]:
            failed = outcome == "failed"
            valid &= meanings.setdefault(code(value), failed) == failed
    if not valid:
        raise InputError(
            f"codes is {codes!r}: write it as {EXAMPLE}, with each code on one side only.",
            f"قيمة codes هي {ltr(repr(codes))}: اكتبها بالصورة {ltr(EXAMPLE)}، ولا تضع رمزًا في "
            "الجانبين معًا.",
        )
    return meanings


def read_status(column: Column, role: str, stated: dict[str, bool] | None) -> tuple[Array, Note]:
    """`role` is what the header or the user says: failed, censored, status or unclear."""
    codes = {cell: code(cell) for cell in dict.fromkeys(column.cells)}
    present = set(codes.values())
    meanings = stated or _meanings(column, role, present)
    if unknown := [cell for cell, value in codes.items() if value not in meanings]:
        raise _unknown(column, next(filter(code, unknown), unknown[0]), role, present, bool(stated))
    outcome = {cell: meanings[value] for cell, value in codes.items()}
    failed, running = (
        ", ".join(dict.fromkeys(quoted(cell) for cell in outcome if outcome[cell] == side))
        for side in (True, False)
    )
    parts = [
        (f"{failed} means failed", f"{failed} تعني الفشل", failed),
        (f"{running} means still running", f"{running} تعني أن الوحدة ما زالت تعمل", running),
    ]
    note = (
        f"Status: column {column.name}, where {' and '.join(p[0] for p in parts if p[2])}.",
        f"الحالة من العمود {column.name}، وفيه {'، و'.join(p[1] for p in parts if p[2])}.",
    )
    return np.fromiter(map(outcome.__getitem__, column.cells), bool, len(column.cells)), note


def _meanings(column: Column, role: str, present: set[str]) -> dict[str, bool]:
    """Words speak for themselves. Yes and no, or 1 and 0, take their sense from the header."""
    meanings = dict.fromkeys(FAILURE, True) | dict.fromkeys(RUNNING, False)
    if not present & FAILURE:
        del meanings["c"]  # it could stand for "complete"
    if "=" in column.header:
        return meanings | _legend(column.header, role)
    if role == "unclear":
        return meanings if "t" not in present else {}
    yes, no = (YES, NO) if role != "status" else ({"1", "t", "true"}, {"0", "false"})
    meanings |= dict.fromkeys(yes, role != "censored") | dict.fromkeys(no, role == "censored")
    if present & YES:  # beside T, the letter F is "false"; beside 1 or yes it could be either
        del meanings["f"]
        if "t" in present and not present & RUNNING:
            meanings["f"] = role == "censored"
    return meanings


def _legend(header: str, role: str) -> dict[str, bool]:
    """The codes that a header spells out, as in "status (0 = failed, 1 = running)"."""
    words = dict.fromkeys(FAILURE, True) | dict.fromkeys(RUNNING, False)
    if role in ("failed", "censored"):
        words |= dict.fromkeys(YES, role == "failed") | dict.fromkeys(NO, role != "failed")
    pairs = re.findall(r"(\d+) *= *([^\d=]+)", header)
    legend = {digit: words[key(word)] for digit, word in pairs if key(word) in words}
    if len(pairs) == 1 and legend.keys() & {"0", "1"}:
        ((digit, failed),) = legend.items()
        legend["1" if digit == "0" else "0"] = not failed
    return legend


def _unknown(column: Column, cell: Cell, role: str, present: set[str], stated: bool) -> InputError:
    failed, censored, ignore = (
        f"{name}={column.name}" for name in ("failed", "censored", "ignore")
    )
    if not code(cell):
        blank = 'codes={"failed": 1, "running": ""}'
        return column.refuse(
            cell,
            f"fill in the status, or say what an empty cell means, as in {blank}. "
            f"If this column is not a status, add {ignore}.",
            f"اكتب الحالة، أو حدّد معنى الخلية الفارغة، مثل {ltr(blank)}. "
            f"وإن لم يكن هذا عمود حالة فأضف {ltr(ignore)}.",
        )
    if stated:
        return column.refuse(
            cell,
            "codes does not list it. Add it there; each side may be a list.",
            "لم يرد هذا الرمز في codes. أضفه إليها، ويجوز أن يكون كل جانب قائمة.",
        )
    if present <= YES | NO | {"f"} and role in ("unclear", "status") and "=" not in column.header:
        return column.refuse(
            cell,
            f"this looks like a status, but the header does not say which way it runs. "
            f"Add {failed} if 1 or yes means a failure, {censored} if it means still running, "
            f"or {ignore}.",
            "يبدو هذا عمود حالة، لكن عنوانه لا يبيّن معناه. "
            f"أضف {ltr(failed)} إن كان 1 أو نعم يعني "
            f"الفشل، أو {ltr(censored)} إن كان يعني أن الوحدة ما زالت تعمل، أو {ltr(ignore)}.",
            skip=False,
        )
    listed = ", ".join(map(quoted, sorted(present)[:6]))
    return column.refuse(
        cell,
        f"it is not clear whether that is a failure; the column holds {listed}. Say which is "
        f"which, as in {EXAMPLE}. If this column is not a status, add {ignore}.",
        f"لا يتضح أهذا فشل أم لا؛ وفي العمود {listed}. حدّد معنى كل رمز، مثل {ltr(EXAMPLE)}. "
        f"وإن لم يكن هذا عمود حالة فأضف {ltr(ignore)}.",
    )


def complete_note(unused: list[Column]) -> Note:
    """With no status read, point at any column that splits the rows in two."""
    english = "No status column was read, so every unit counts as failed."
    arabic = "لم يُقرأ عمود للحالة، فعُدّت الوحدات كلها فاشلة."
    for column in unused:
        if len(values := dict.fromkeys(column.cells)) == 2 < len(column.cells):
            first, second = map(quoted, values)
            failed = f"failed={column.name}"
            english += (
                f" Column {column.name} holds only {first} and {second}: if it is the status, add "
                f"{failed} with codes; if these are two groups, they are pooled here."
            )
            arabic += (
                f" ليس في العمود {column.name} إلا {first} و{second}: إن كان عمود الحالة فأضف "
                f"{ltr(failed)} مع codes، وإن كانتا مجموعتين فقد دُمجتا هنا."
            )
            break
    return english, arabic


def looks_like_status(column: Column) -> bool:
    """Judged by the cells, for a column whose header does not settle it."""
    distinct = set(column.cells)
    if STATUS_LIKE.search(key(column.header)) and len(set(map(has_content, distinct))) == 2:
        return True  # a failure mode or a failure date, filled in for some units only
    if len(distinct) > 12:  # free text: look for a remark that a unit had not failed
        text = "\n".join(cell for cell in distinct if isinstance(cell, str))
        return bool(_REMARK.search(text))
    present = set(map(code, distinct))
    two_valued = len(present) == 2 and present <= {"1", "2", "-1", "", "x", "*", "+", "✓", "✗"}
    return (
        two_valued
        or (len(present) <= 3 < len(column.cells) and key(column.header) in RESULT)
        or (bool(present & NO) and present <= YES | NO | {"", "2", "-1"})
        or (len(present) == 2 and present <= YES | {"", "f"})
        or (len(present) <= 3 and bool(present & {"s", "c"}) and "f" in present)
        or (len(present) > 1 and bool(present & ((FAILURE | RUNNING) - {"f", "s", "c", "ok"})))
        or bool(_REMARK.search("\n".join(present)))
    )


_REMARK = re.compile(
    r"still (running|working)|\bcensored|suspended|not failed"
    r"|(زال|زالت) [يت]عمل|لم [يت](فشل|تعطل)",
    re.IGNORECASE,
)
