"""What an exercise notebook imports: a student's own data, and a verdict under each answer."""

import sys
from typing import Any

from relkit.practice import verdicts
from relkit.practice.answers import observe
from relkit.practice.checks import Check, Checks
from relkit.practice.key import Key, unseal
from relkit.practice.student import Student, clean_id, identity

__all__ = ["start"]


class _Checker(Checks):
    """`check.number(...)` in a solution and `check("q1")` in an exercise show the same verdicts."""

    def __init__(self, student: Student, key: Key, notebook: dict[str, Any]) -> None:
        super().__init__(self._show)
        self._student, self._key, self._notebook = student, key, notebook

    def _show(self, check: Check) -> None:
        verdict = check.judge(observe(self._notebook, check.name, check.inputs))
        verdicts.show(verdict, check.name)

    def __call__(self, question: str) -> None:
        typed = self._notebook.get("student_id", self._student.id)
        if identity(typed) != identity(self._student.id):
            verdicts.show(verdicts.ID_CHANGED)
            return
        for check in self._key.checks(question):
            self._show(check)


def start(student_id: object, key: str = "") -> tuple[Student, _Checker]:
    """Return `my`, which draws this student's data, and `check`, which judges their answers."""
    student = Student(student_id)
    steps = unseal(key) if key else []
    if key:  # a student's copy, where answers are written
        verdicts.direct_written_answers()
    if not clean_id(student_id):
        verdicts.show(verdicts.NO_ID)
    return student, _Checker(student, Key(steps, student), sys._getframe(1).f_globals)
