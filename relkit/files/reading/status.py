"""Read a status column: did each unit fail, or is it still running?"""

import re
from collections.abc import Mapping

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.files.reading.advice import Choice, as_role, ignoring, offered
from relkit.files.reading.numerals import bare
from relkit.files.reading.sheet import Cell, Column, Note, literal, ltr, quoted, tidy
from relkit.files.reading.vocabulary import BLANK, FAILURE, NO, RUNNING, YES, key

EXAMPLE = 'codes={"failed": 2, "running": 1}'
VAGUE = "left cens|interval"
ANY = "any"  # as a code: every filled cell that is not listed


def code(cell: object) -> str:
    """One spelling for 1, 1.0, "١" and "1,00", and for "Failed" and "FAILED"."""
    text = bare(cell if isinstance(cell, str) else str(cell))
    if re.fullmatch(r"[-+]?\d+([.,٫]\d*)?", text):
        return re.sub(r"[.,٫]0*$", "", text)
    return key(text) if text[:1].isalnum() else text


def stated_meanings(codes: object) -> dict[str, bool]:
    """The user's `codes`, as code -> failed."""
    meanings: dict[str, bool] = {}
    sides = codes if isinstance(codes, Mapping) else {}
    valid = bool(sides) and set(sides) <= {"failed", "running"}
    for outcome, listed in sides.items():
        for value in listed if isinstance(listed, list | tuple | set) else [listed]:
            if value is ...:
                raise InputError(
                    "codes still holds three dots. Put the column's own codes in their place.",
                    "ما زالت في codes ثلاث نقاط. ضع مكانها الرموز الواردة في العمود.",
                )
            failed = outcome == "failed"
            valid &= meanings.setdefault(code(value), failed) == failed
    if not valid:
        raise InputError(
            f"codes is {codes!r}: write it as {EXAMPLE}, with each code on one side only.",
            f"قيمة codes هي {ltr(repr(codes))}: اكتبها بالصورة {ltr(EXAMPLE)}، ولا تضع رمزًا في "
            "الجانبين معًا.",
        )
    return meanings


def read_status(
    column: Column, role: str, stated: dict[str, bool] | None, counted: bool
) -> tuple[Array, Note]:
    """`role` is what the header or the user says: failed, censored, status or unclear."""
    codes = {cell: code(cell) for cell in dict.fromkeys(column.cells)}
    present = set(codes.values())
    meanings = stated or _meanings(column, role, present)
    others: set[str] = set()
    if ANY in meanings and ANY not in present:
        # "any" must not swallow a dash, or a word that says the opposite.
        others = present - set(meanings) - BLANK - NO - (RUNNING if meanings[ANY] else FAILURE)
        meanings = meanings | dict.fromkeys(others, meanings[ANY])
    if unknown := [cell for cell, value in codes.items() if value not in meanings]:
        cell = next(filter(code, unknown), unknown[0])
        if stated:
            raise _unlisted(column, cell)
        raise _unknown(column, cell, role, {v: c for c, v in codes.items()}, meanings, counted)
    outcome = {cell: meanings[value] for cell, value in codes.items()}
    english, arabic = [], []
    for side, means, means_arabic in (
        (True, "failed", "الفشل"),
        (False, "still running", "أن الوحدة ما زالت تعمل"),
    ):
        cells = [cell for cell in outcome if outcome[cell] == side]
        if values := list(dict.fromkeys(map(quoted, cells[:1000])))[:12]:
            listed, listed_arabic = ", ".join(values), " و".join(values)
            by_any = others and meanings[ANY] == side
            english.append(f"{'any other entry' if by_any else listed} means {means}")
            arabic.append(f"{'أي قيمة أخرى' if by_any else listed_arabic} بمعنى {means_arabic}")
    note = (
        f"Status: column {column.name}, where {' and '.join(english)}.",
        f"الحالة من العمود {column.name}، وفيه {'، و'.join(arabic)}.",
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


def as_status(column: Column, role: str | None, present: set[str]) -> list[Choice]:
    """The ways to name `column` as the status. Other codes than yes and no bring a question."""
    name, argument = column.name, column.argument
    if not present <= YES | NO | {"f"} or "=" in column.header:
        return [
            Choice(f"failed={argument}", f"column {name} is the status", f"كان {name} عمود الحالة")
        ]
    failed = Choice(
        f"failed={argument}",
        f"1 or yes in column {name} means a failure",
        f"كانت القيمة 1 أو نعم في العمود {name} تعني الفشل",
    )
    censored = Choice(
        f"censored={argument}",
        f"1 or yes in column {name} means still running",
        f"كانت القيمة 1 أو نعم في العمود {name} تعني أن الوحدة ما زالت تعمل",
    )
    return {"failed": [failed], "censored": [censored]}.get(role or "", [failed, censored])


def _unlisted(column: Column, cell: Cell) -> InputError:
    return column.refuse(
        cell,
        'codes does not list it. Add it there; each side may be a list, and "" is an empty cell.',
        'لم يرد هذا الرمز في codes. أضفه إليها، ويجوز أن يكون كل جانب قائمة، والرمز "" هو الخلية '
        "الفارغة.",
        skip=_is_stray(column, cell),
    )


def _is_stray(column: Column, cell: Cell) -> bool:
    """Skipping is a way out for one odd row, but never for all the units with one outcome."""
    return column.cells.count(cell) == 1 and len(set(map(code, set(column.cells)))) > 2


def _unknown(
    column: Column,
    cell: Cell,
    role: str,
    present: dict[str, Cell],
    meanings: dict[str, bool],
    counted: bool,
) -> InputError:
    """`present` holds one cell for each code."""
    if vague := [c for value, c in present.items() if re.match(VAGUE, value)]:
        return column.refuse(
            vague[0],
            "only right censoring can be read, and no code stands for a failure whose time is "
            "unknown. Leaving such rows out would bias the fit.",
            "لا تُقرأ إلا المراقبة من اليمين، ولا رمز لفشل لا يُعرف زمنه. واستبعاد هذه الصفوف يجعل "
            "التقدير متحيزًا.",
            skip=False,
        )
    blank, stray = present.keys() & BLANK, False
    undirected = role in ("unclear", "status") and "=" not in column.header
    if undirected and present.keys() <= YES | NO | {"f"}:
        english = "this looks like a status, but the header does not say which way it runs."
        arabic = "يبدو هذا عمود حالة، لكن عنوانه لا يبيّن معناه."
        ways = as_status(column, role, set(present))
    else:
        values = list(map(quoted, sorted(present.values(), key=code)[:6]))
        listed = ", ".join(values)
        english = f"it is not clear whether that is a failure; the column holds {listed}."
        arabic = f"لا يتضح أهذا فشل أم لا؛ وفي العمود القيم {' و'.join(values)}."
        if blank and len(present) > len(blank):
            english = "the column is filled in for some units and empty for others."
            arabic = "هذا العمود مملوء لبعض الوحدات وفارغ لبعضها."
        ways = _as_codes(column, role, present, meanings)
        stray = len(present.keys() - meanings.keys()) == 1 and _is_stray(column, cell)
    whole = all(value.isdigit() for value in present) and not present.keys() <= {"0", "1"}
    if whole and not counted and role != "status":
        ways += as_role("failures", [column])
    advice = offered([*ways, ignoring([column])])
    return column.refuse(cell, f"{english} {advice[0]}", f"{arabic} {advice[1]}", skip=stray)


def _as_codes(
    column: Column, role: str, present: dict[str, Cell], meanings: dict[str, bool]
) -> list[Choice]:
    """Both ways round where the cells fall in two classes; otherwise a form to fill in."""
    named = f"failed={column.argument}, " * (role == "unclear")

    def written(values: list[str]) -> str:
        texts = [tidy(present.get(value, value)) for value in values]
        typed = [t if re.fullmatch(r"-?[1-9]\d*|0", t) else literal(t) for t in texts]
        return typed[0] if len(typed) == 1 else f"[{', '.join(typed)}]"

    def choice(failed: list[str], running: list[str], english: str, arabic: str) -> Choice:
        codes = f'codes={{"failed": {written(failed)}, "running": {written(running)}}}'
        return Choice(named + codes, english, arabic)

    blank, filled = sorted(present.keys() & BLANK), sorted(present.keys() - BLANK)
    failed, running = ([v for v in filled if meanings.get(v) is side] for side in (True, False))
    unknown = [value for value in sorted(present) if value not in meanings]
    if blank and failed and running and unknown == blank:
        return [
            choice(failed + blank, running, "the empty ones failed", "كان الفارغ يعني الفشل"),
            choice(
                failed,
                running + blank,
                "the empty ones are still running",
                "كان الفارغ يعني أن الوحدة ما زالت تعمل",
            ),
        ]
    coded = len(filled) > 1 and all(len(value) == 1 or value == "-1" for value in filled)
    if blank and filled and not (coded or running and len(filled) > 1):
        marks = filled if len(filled) == 1 else [ANY]
        return [
            choice(marks, blank, "it is filled in for failures only", "كان يُملأ عند الفشل فقط"),
            choice(
                blank,
                marks,
                "it is filled in only for units still running",
                "كان لا يُملأ إلا للوحدات التي ما زالت تعمل",
            ),
        ]
    if len(present) == 2:
        return [
            choice(
                [one],
                [other],
                f"{quoted(present[one])} means a failure",
                f"كان الرمز {quoted(present[one])} يعني الفشل",
            )
            for one, other in (sorted(present), sorted(present, reverse=True))
        ]
    form = 'codes={"failed": [...], "running": [...]}'
    return [
        Choice(
            named + form,
            "it holds status codes, which you list in the brackets",
            "كانت قيمه رموزًا للحالة تسردها أنت بين الأقواس",
        )
    ]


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
