"""Mark the notebooks of one download, several at once, and enter the results in their records."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar, cast

from tqdm import tqdm

from relkit.course.grading import matching, prose, written_answers
from relkit.course.grading.engine import Limits
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.ledger import Ledger
from relkit.course.grading.marking import Bench, Result, mark
from relkit.course.grading.records import Answer, Item, Record
from relkit.course.grading.solution import Question, Solution, bundled_solutions, digest
from relkit.course.grading.submission import Submission
from relkit.practice.student import identity
from relkit.version import __version__

T = TypeVar("T")


class Batch:
    def __init__(
        self, known: list[Solution], folder: MarksFolder, limits: Limits, jobs: int
    ) -> None:
        self._known, self._folder, self._limits, self._jobs = known, folder, limits, jobs

    def mark(self, files: list[tuple[Record, Submission]], ledger: Ledger) -> None:
        with TemporaryDirectory(prefix="relkit-", ignore_cleanup_errors=True) as scratch:
            bench = Bench(self._limits, Path(scratch))
            readable = [new for _, new in files if not new.statuses]
            compared = self._compare(readable, bench)
            chosen = {id(new): self._choose(new, compared) for new in readable}
            results = self._mark([(new, chosen[id(new)][0]) for new in readable], bench)
        for record, new in files:
            solution, status = chosen.get(id(new), (None, ""))
            result = results[self._result_key(new, solution)] if solution else None
            unfit = status in ("other_solutions", "no_solution")
            if unfit and record.paper and record.work == new.work:
                self._folder.notice(
                    f"{new.lesson}: these solutions do not fit some notebooks that were marked "
                    "before. Their marks are kept. To mark them again, give the right --solutions.",
                    f"{new.lesson}: هذه الحلول لا توافق دفاتر صُحّحت من قبل، فبقيت درجاتها كما هي. "
                    "لإعادة تصحيحها حدّد حلولها بالخيار --solutions.",
                )
            else:
                _enter(record, new, solution, status, result, ledger)

    def _namesakes(self, new: Submission) -> list[Solution]:
        return [s for s in self._known if (s.name, s.version) == (new.lesson, new.version)]

    def _candidates(self, new: Submission) -> list[Solution]:
        return [
            solution
            for solution in self._namesakes(new)
            if new.fingerprint in ("", solution.fingerprint)
            and not (new.private and solution.path.parent == bundled_solutions())
        ]

    def _pairing(self, new: Submission, solution: Solution) -> str:
        return digest("key", __version__, solution.digest, json.dumps(new.key))

    def _compare(self, readable: list[Submission], bench: Bench) -> dict[str, str | Exception]:
        """A class shares a few keys, so each is compared with its solution only once."""
        compared: dict[str, str | Exception] = {}
        tasks = {}
        for new in readable:
            for solution in self._candidates(new):
                name = self._pairing(new, solution)
                if self._folder.result(name):
                    compared[name] = ""
                else:
                    tasks[name] = partial(matching.compare, new.key, solution, bench)
        for name, status in _finished(tasks, bench, self._jobs):
            compared[name] = status
            if status == "":
                self._folder.keep_result(name, {})
        return compared

    def _choose(
        self, new: Submission, compared: dict[str, str | Exception]
    ) -> tuple[Solution | None, str | Exception]:
        found = [(each, compared[self._pairing(new, each)]) for each in self._candidates(new)]
        for wanted in ("", "unconfirmed"):
            for solution, status in found:
                if status == wanted:
                    return solution, status
        failure = next((status for _, status in found if isinstance(status, Exception)), None)
        return None, failure or ("other_solutions" if self._namesakes(new) else "no_solution")

    def _result_key(self, new: Submission, solution: Solution) -> str:
        code = json.dumps([cell for cell in new.cells if cell.code])
        return digest("marks", __version__, identity(new.student_id), solution.digest, code)

    def _mark(
        self, matched: list[tuple[Submission, Solution | None]], bench: Bench
    ) -> dict[str, Result | Exception]:
        results: dict[str, Result | Exception] = {}
        tasks = {}
        for new, solution in matched:
            if solution:
                name = self._result_key(new, solution)
                stored = cast(Result | None, self._folder.result(name))
                if stored and (not stored["statuses"] or stored["limits"] == list(self._limits)):
                    results[name] = stored
                else:
                    tasks[name] = partial(mark, new, solution, bench)
        with tqdm(total=len(tasks), unit="notebook", disable=not tasks) as progress:
            for name, result in _finished(tasks, bench, self._jobs):
                results[name] = result
                if not isinstance(result, Exception) and not result["error"]:
                    self._folder.keep_result(name, result)
                progress.update()
        return results


def _finished(
    tasks: Mapping[str, Callable[[], T]], bench: Bench, jobs: int
) -> Iterator[tuple[str, T | Exception]]:
    """Results pass through the main thread, which Ctrl+C stops before it can store a spoilt one."""
    with ThreadPoolExecutor(jobs) as pool:
        try:
            running = {pool.submit(task): name for name, task in tasks.items()}
            while running:
                # On Windows, Ctrl+C cannot break a wait that has no time limit.
                done, _ = wait(running, timeout=0.2, return_when=FIRST_COMPLETED)
                for future in [each for each in running if each in done]:
                    try:
                        outcome: T | Exception = future.result()
                    except Exception as error:  # one submission must not stop the others
                        outcome = error
                    yield running.pop(future), outcome
        except BaseException:
            bench.stop.set()
            pool.shutdown(cancel_futures=True)
            raise


def _enter(
    record: Record,
    new: Submission,
    solution: Solution | None,
    status: str | Exception,
    result: Result | Exception | None,
    ledger: Ledger,
) -> None:
    points, replaced = record.points, record.work not in ("", new.work)
    known_keys = {key for answer in record.answers.values() for key in answer.keys}
    record.work, record.typed_id, record.name = new.work, new.student_id, new.name
    record.lesson, record.language = new.lesson, new.language
    record.shown_correct = sorted(new.shown_correct)
    record.paper, record.error = "", ""
    record.statuses = new.statuses + ([status] if isinstance(status, str) and status else [])
    for error in (status, result):
        if isinstance(error, Exception):
            record.statuses.insert(0, "grader_error")
            record.error = f"{type(error).__name__}: {error}"[:300]
    if solution and isinstance(result, dict):
        record.paper = ledger.add_paper([item(question) for question in solution.questions])
        record.statuses[:0], record.error = result["statuses"], result["error"]
        record.answers = {
            name: Answer(_code(new, name), sum(part["points"] for part in parts), parts)
            for name, parts in result["parts"].items()
        }
        found = written_answers.find(new, solution)
        record.remarks = found.remarks
        for name, words in found.answers.items():
            keys = [record.written_key(name, words)]
            first = record.written_key(name, written_answers.in_own_cell(new, name))
            if first in known_keys and first not in keys and not replaced:
                keys.append(first)
            record.answers[name] = Answer(words, keys=keys, asked=found.wordings[name].asked)
        if any(each.in_doubt for each in found.wordings.values()):
            record.statuses.append("other_wording")
    if points is not None and (replaced or points != record.points):
        record.points_before = points


def _code(new: Submission, question: str) -> str:
    return "\n\n".join(cell.source for cell in new.cells if cell.name == question)[:5000]


def item(question: Question) -> Item:
    def heading(language: str) -> str:
        task = prose.plain(question.task.get(language, ""))
        found = re.search(r"(?m)^#+ +(.*?)(?: \([^()]*\))?$", task)
        return re.sub("[`$*]", "", found[1]) if found else question.name

    title = [heading("en"), heading("ar")]
    task = question.task if question.written else {}
    return Item(question.name, question.points, question.written, title, task, question.guide)
