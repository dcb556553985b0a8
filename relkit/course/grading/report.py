"""Carry an answer from a student's kernel to the grader, as plain JSON."""

import base64
import builtins
import json
import pickle
from collections.abc import Mapping
from typing import Any

from relkit import practice
from relkit.practice.answers import Answer, observe
from relkit.practice.key import Key, Steps
from relkit.practice.student import Student

MIME = "application/x.relkit.answer"
READY = "ready"
MOST_PROMPTS = 100
#: For each question, the names asked for and the inputs that a function is tried on.
Asked = dict[str, list[tuple[str, list[tuple[Any, ...]] | None]]]

_asked: Asked = {}
_notebook: dict[str, Any] = {}


def begin(notebook: dict[str, Any], student_id: str, asked: str) -> None:
    """Runs first in the kernel. From here on, `check("q1")` reports instead of judging."""
    global _notebook
    _notebook = notebook
    _asked.update(pickle.loads(base64.b64decode(asked)))
    student = Student(student_id)
    notebook.update(practice=practice, student_id=student_id, my=student, check=check)
    vars(practice)["start"] = lambda *typed, **key: (student, check)
    replies = iter([""] * MOST_PROMPTS)  # as if Enter were pressed, but not for ever
    notebook["input"] = vars(builtins)["input"] = lambda prompt="": next(replies)
    _send(READY, ("blank", None))


def check(question: str, only: int | None = None) -> None:
    _report(question, _notebook, only)


def right_answers(steps: Steps, student_id: str) -> None:
    """Report what the key inside a student's file holds to be right."""
    key = Key(steps, Student(student_id))
    for question in _asked:
        _report(question, {each.name: each.right for each in key.checks(question)})


def _report(question: str, values: Mapping[str, Any], only: int | None = None) -> None:
    for number, (name, inputs) in enumerate(_asked.get(question, ())):
        if only in (None, number):
            _send(f"{question}.{number}", observe(values, name, inputs))


def _send(label: str, answer: Answer) -> None:
    from IPython.display import display

    display({MIME: f"{label} {json.dumps(answer)}"}, raw=True)


def received(text: str, calls: int) -> Answer:
    """Runs in the grader, which trusts nothing about the text."""
    try:
        kind, content = json.loads(text)
        if kind == "calls" and calls and len(content) == calls:
            return kind, [_plain(*result) for result in content]
        return _plain(kind, content)
    except (ValueError, TypeError, OverflowError, RecursionError):
        return "other", None


def _plain(kind: str, content: Any) -> Answer:
    if kind == "numbers":
        return kind, [float(number) for number in content]
    return (kind, str(content)) if kind in ("blank", "text", "error") else ("other", None)
