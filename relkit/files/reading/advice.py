"""The ways out of a refusal. Each is an argument to copy, and the condition for using it."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from relkit.errors import InputError
from relkit.files.reading.sheet import Column, Name, literal, ltr

MOST_CHOICES = 12


class Choice(NamedTuple):
    arguments: str
    english: str  # completes "if …"
    arabic: str


def question(english: str, arabic: str, choices: Iterable[Choice]) -> InputError:
    ways, ways_arabic = offered(choices)
    return InputError(f"{english} {ways}".strip(), f"{arabic} {ways_arabic}".strip())


def offered(choices: Iterable[Choice]) -> tuple[str, str]:
    """Every reading is listed: a lone example would be copied whether it is right or not."""
    listed = list(choices)
    return (
        " ".join(f"If {c.english}, add {c.arguments}." for c in listed),
        " ".join(f"إن {c.arabic} فأضف {ltr(c.arguments)}." for c in listed),
    )


def names(columns: Sequence[Column]) -> str:
    return ", ".join(column.name for column in columns[:20]) + ", …" * (len(columns) > 20)


def as_role(role: str, columns: Sequence[Column]) -> list[Choice]:
    english, arabic = {
        "time": ("each unit's whole time in use", "مدة تشغيل كل وحدة كاملة"),
        "count": ("the number of units in each row", "عدد الوحدات في كل صف"),
        "failures": (
            "the number of units in each row, and every unit on test failed",
            "عدد الوحدات في كل صف وقد فشلت الوحدات المختبرة كلها",
        ),
        "stress": ("the stress", "الإجهاد"),
    }[role]
    return [
        Choice(
            f"{'count' if role == 'failures' else role}={column.argument}",
            f"column {column.name} is {english}",
            f"كان العمود {column.name} هو {arabic}",
        )
        for column in columns[:MOST_CHOICES]
    ]


def ignoring(columns: Sequence[Column]) -> Choice:
    if len(columns) == 1:
        return Choice(
            f"ignore={columns[0].argument}",
            f"column {columns[0].name} says nothing of how many units there are or which failed",
            f"لم يكن للعمود {columns[0].name} صلة بعدد الوحدات ولا بحالتها",
        )
    return Choice(
        f"ignore=[{', '.join(column.argument for column in columns)}]",
        "none of them says how many units there are or which failed",
        "لم يكن لأي منها صلة بعدد الوحدات ولا بحالتها",
    )


def keeping(error: InputError, skipped: Collection[int], ignored: Sequence[Name]) -> InputError:
    """The same refusal, with advice that does not undo the user's own skip and ignore."""

    def rewritten(text: str) -> str:
        if skipped:
            rows = ", ".join(map(str, sorted(skipped)))
            text = re.sub(r"skip=\[(?=\d)", f"skip=[{rows}, ", text)
        if ignored:
            kept, name = ", ".join(map(literal, ignored)), r'(?:"[^"]*"|\d+)'
            pattern = rf"ignore=(?:({name})|\[({name}(?:, {name})*)\])"
            text = re.sub(pattern, lambda old: f"ignore=[{kept}, {old[1] or old[2]}]", text)
        return text

    return InputError(rewritten(error.english), rewritten(error.arabic))
