"""An exercise's key: the code of its `given` and `check` cells, run apart from a student's code.

Sealing only keeps the answers from being read by accident. It is no encryption.
"""

import base64
import contextlib
import io
import json
import zlib
from collections.abc import Iterable
from typing import Any

from relkit.errors import InputError
from relkit.practice.checks import Check, Checks
from relkit.practice.student import Student

FORMAT = 1
_LARGEST = 10**7  # bytes, unpacked
#: (question, code) in the notebook's order. A `given` cell has "" for its question.
Steps = list[tuple[str, str]]


def seal(steps: Steps, lines: Iterable[str] = ()) -> str:
    """`lines` are digests of the exercise's text, by which marking knows what a student added."""
    key = {"format": FORMAT, "steps": steps, "lines": sorted(lines)}
    text = json.dumps(key, ensure_ascii=False)
    return base64.b64encode(zlib.compress(text.encode(), 9)).decode()


def unseal(sealed: str) -> Steps:
    return [(question, code) for question, code in _opened(sealed)["steps"]]


def sealed_lines(sealed: str) -> set[str]:
    return set(_opened(sealed).get("lines", ()))


def _opened(sealed: str) -> dict[str, Any]:
    try:
        key = json.loads(zlib.decompressobj().decompress(base64.b64decode(sealed), _LARGEST))
    except (ValueError, zlib.error):
        raise InputError(
            "This cell is damaged. Copy your answers into a fresh copy of the exercise.",
            "هذه الخلية تالفة. انقل إجاباتك إلى نسخة جديدة من دفتر التمارين.",
        ) from None
    if key["format"] > FORMAT:
        raise InputError(
            "This exercise was made by a newer relkit. Update relkit-course, then run it again.",
            "أُعدّ هذا الدفتر بإصدار أحدث من relkit. حدّث relkit-course ثم أعد تشغيله.",
        )
    return dict(key)


class Key:
    """The checks for one student. Nothing is computed until a question is asked for."""

    def __init__(self, steps: Steps, student: Student) -> None:
        self._steps = list(steps)
        self._data: dict[str, Any] = {"my": student, "display": lambda *shown: None}
        self._waiting: dict[str, tuple[str, dict[str, Any]]] = {}
        self._checks: dict[str, list[Check]] = {}

    def checks(self, question: str) -> list[Check]:
        with contextlib.redirect_stdout(io.StringIO()):
            while question not in self._waiting and self._steps:
                name, code = self._steps[0]
                if name:
                    self._waiting[name] = code, dict(self._data)
                else:
                    exec(code, self._data)
                del self._steps[0]
            if question not in self._waiting:
                raise InputError(
                    f"This exercise has no check called {question!r}. Undo the edit to this cell.",
                    f"ليس في هذا الدفتر فحص اسمه {question!r}. تراجع عن تعديل هذه الخلية.",
                )
            if question not in self._checks:
                code, data = self._waiting[question]
                found: list[Check] = []
                exec(code, {**data, "check": Checks(found.append)})
                self._checks[question] = found
        return self._checks[question]
