"""Mark the automatic questions of one submission."""

import contextlib
import re
import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypedDict

from relkit.course.grading import engine, script
from relkit.course.grading.records import Part
from relkit.course.grading.report import received
from relkit.course.grading.solution import Solution
from relkit.course.grading.submission import Submission
from relkit.practice import verdicts
from relkit.practice.checks import Check
from relkit.practice.key import Key
from relkit.practice.student import Student
from relkit.practice.verdicts import Verdict

NOT_REACHED = verdicts.wrong(
    "This answer could not be checked: the code did not finish.",
    "تعذّر فحص هذه الإجابة لأن تنفيذ الشيفرة لم يكتمل.",
)
_ONE_AT_A_TIME = threading.Lock()
_RAISED_IN_A_CALL = re.compile(r'\["error", "(.*?)"\]')
_OF_THE_SYSTEM = ("ImportError", "ModuleNotFoundError", "OSError", "PermissionError")


class Result(TypedDict):
    statuses: list[str]
    limits: list[int]
    parts: dict[str, list[Part]]
    #: The error of an import that failed.
    error: str


@dataclass
class Bench:
    """What the notebooks of one run share."""

    limits: engine.Limits
    scratch: Path
    stop: threading.Event = field(default_factory=threading.Event)
    #: The solutions whose worked answers have been seen to run here.
    sound: set[Path] = field(default_factory=set)

    def run(self, steps: list[str]) -> engine.Outcome:
        with self._folder() as folder:
            return engine.run(steps, folder, self.limits, self.stop)

    def checks(self, solution: Solution, student_id: str) -> script.Checks:
        with self._solution_code():
            key = Key(solution.steps(hidden=True), Student(student_id))
            return {q.name: key.checks(q.name) for q in solution.questions if not q.written}

    def judge(self, check: Check, reports: list[str]) -> Verdict:
        """Right if any try was; otherwise the verdict on the last one that holds an answer."""
        with self._solution_code():
            tries = [check.judge(received(text, len(check.inputs or ()))) for text in reports]
        ranks = ["blank", "wrong", "right"]
        return max(reversed(tries), key=lambda each: ranks.index(each.state), default=NOT_REACHED)

    @contextlib.contextmanager
    def _folder(self) -> Iterator[Path]:
        with TemporaryDirectory(dir=self.scratch, prefix="", ignore_cleanup_errors=True) as name:
            yield Path(name)

    @contextlib.contextmanager
    def _solution_code(self) -> Iterator[None]:
        """A solution may write files or print, and the folder and stdout belong to all threads."""
        with (
            _ONE_AT_A_TIME,
            self._folder() as folder,
            contextlib.chdir(folder),
            warnings.catch_warnings(action="ignore"),
        ):
            yield


def mark(submission: Submission, solution: Solution, bench: Bench) -> Result:
    checks = bench.checks(solution, submission.student_id)
    result = Result(statuses=[], limits=list(bench.limits), parts={}, error="")
    tries: dict[str, list[str]] = {}
    errors: list[str] = []
    for steps in script.scripts(submission, solution, checks):
        outcome = bench.run(steps)
        errors += _errors(outcome)
        result["statuses"] = list(dict.fromkeys(result["statuses"] + outcome.statuses))
        for label, reports in outcome.answers.items():
            tries[label] = reports + tries.get(label, [])  # hints are about the notebook as it is
        for question, each in checks.items():
            result["parts"][question] = [
                _part(check, bench.judge(check, tries.get(f"{question}.{number}", [])))
                for number, check in enumerate(each)
            ]
        if all(part["verdict"][0] == "right" for each in result["parts"].values() for part in each):
            return result
    suspect = any(error.startswith(_OF_THE_SYSTEM) for error in errors)
    if suspect or (errors and solution.path not in bench.sound):
        control = bench.run(script.worked(solution, submission.student_id, checks))
        if faults := _errors(control) + control.statuses:
            raise engine.BrokenEnvironment(f"the worked answers fail too: {faults[0]}")
        bench.sound.add(solution.path)
    if absent := [error for error in errors if error.startswith("ModuleNotFoundError")]:
        result["statuses"].append("missing_package")
        result["error"] = absent[0]
    return result


def _errors(outcome: engine.Outcome) -> list[str]:
    reports = (report for each in outcome.answers.values() for report in each)
    return outcome.errors + [error for text in reports for error in _RAISED_IN_A_CALL.findall(text)]


def _part(check: Check, verdict: Verdict) -> Part:
    return Part(
        name=check.name,
        points=check.points if verdict.state == "right" else 0,
        verdict=[verdict.state, verdict.english, verdict.arabic],
    )
