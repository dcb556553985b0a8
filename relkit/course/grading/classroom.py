"""Grade a whole class: collect, match to solutions, mark, and write the marks folder."""

import json
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from relkit.course.grading import pages, written
from relkit.course.grading.collect import files
from relkit.course.grading.engine import Limits
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.marking import mark
from relkit.course.grading.roster import read_roster
from relkit.course.grading.rows import Row
from relkit.course.grading.solution import Solution, digest
from relkit.course.grading.statuses import STATUSES
from relkit.course.grading.submission import Submission, read_submission
from relkit.errors import InputError
from relkit.language import message
from relkit.version import __version__


def grade(
    source: Path,
    folder: MarksFolder,
    solutions: Path,
    roster: Path | None,
    limits: Limits,
    jobs: int,
) -> list[Row]:
    rows = _collect(source, folder.path, solutions)
    # Both sheets are read before the slow part, so that a slip in either is reported at once.
    if roster:
        _apply_roster(rows, roster)
    written.read_entries(folder.path)
    rows.sort(key=lambda row: (not row.solution, row.submission.lesson, row.submission.student))
    folder.save_index()
    _mark_all([row for row in rows if row.solution], folder, limits, jobs)
    try:
        written.apply_and_extend(rows, folder)
        pages.write_pages(rows, folder)
        folder.write_table("marks.csv", _marks_table(rows))
    finally:
        folder.save_index()
    return rows


def _collect(source: Path, out: Path, solutions: Path) -> list[Row]:
    if source.is_relative_to(out):
        raise InputError(
            "The submissions are inside the --out folder. Give the marks a folder of their own.",
            "دفاتر الطلبة داخل مجلد --out. خصّص للدرجات مجلدًا مستقلًا.",
        )
    paths = [p for p in sorted(solutions.rglob("*.ipynb")) if p.parent.name != ".ipynb_checkpoints"]
    if not paths:
        raise InputError(
            f"{solutions} holds no notebook. Give --solutions the folder of solution notebooks.",
            f"ليس في {solutions} أي دفتر. أعطِ الخيار --solutions مجلد دفاتر الحلول.",
        )
    rows: dict[str, Row] = {}
    for number, submission in enumerate(map(read_submission, files(source, skip=out))):
        # The same answers, sent twice, are one submission.
        rows.setdefault(str(number) if submission.statuses else submission.work, Row(submission))
    if not rows:
        raise InputError(
            f"{source} holds no files. Give the folder or zip that holds the submissions.",
            f"ليس في {source} أي ملف. أعطِ المجلد أو الملف المضغوط الذي فيه دفاتر الطلبة.",
        )
    readable = [row for row in rows.values() if not row.submission.statuses]
    lessons = {row.submission.lesson for row in readable}
    paths.sort(key=lambda path: len(path.parts))
    known = [Solution(path) for path in paths if path.stem in lessons]
    copies = Counter((row.submission.student, row.submission.lesson) for row in readable)
    for row in readable:
        _match(row, known)
        if not row.submission.student_id and row.solution:
            row.submission.statuses.append("no_id")
        if copies[row.submission.student, row.submission.lesson] > 1:
            row.submission.statuses.append("duplicate_id")
    return list(rows.values())


def _match(row: Row, known: list[Solution]) -> None:
    who = row.submission
    namesakes = [s for s in known if (s.name, s.version) == (who.lesson, who.version)]
    row.solution = next((s for s in namesakes if who.fingerprint in ("", s.fingerprint)), None)
    if row.solution is None:
        who.statuses.append("other_solutions" if namesakes else "no_solution")
    elif any(q.written and who.written(q.name) is None for q in row.solution.questions):
        who.statuses.append("answer_cell_missing")


def _apply_roster(rows: list[Row], path: Path) -> None:
    named = [row.submission for row in rows if row.submission.student_id]
    roster = read_roster(path, {who.student for who in named})
    for who in named:
        if who.student in roster:
            who.name = who.name or roster[who.student][1]
        else:
            who.statuses.append("not_on_roster")
    handed_in = {(who.student, who.lesson) for who in named}
    for lesson in {row.submission.lesson for row in rows if row.solution} or {""}:
        for student, (student_id, name) in roster.items():
            if (student, lesson) not in handed_in:
                rows.append(Row(Submission("", ["missing"], student_id, name, lesson)))


def _result_key(submission: Submission, solution: Solution) -> str:
    code = json.dumps([solution.steps(hidden=True), [c for c in submission.cells if c.code]])
    return digest(__version__, submission.student, code)


def _mark_all(rows: list[Row], folder: MarksFolder, limits: Limits, jobs: int) -> None:
    stop = threading.Event()

    def mark_row(row: Row, scratch: Path) -> None:
        assert row.solution
        key = _result_key(row.submission, row.solution)
        result = folder.result(key)
        if result is None or (result["statuses"] and result["limits"] != list(limits)):
            try:
                result = mark(row.submission, row.solution, limits, scratch, stop)
            except Exception as error:  # one submission must not stop the others
                row.submission.statuses.insert(0, "grader_error")
                row.error = f"{type(error).__name__}: {error}"[:300]
                return
            folder.keep_result(key, result)
        row.parts = result["parts"]
        row.submission.statuses[:0] = result["statuses"]

    with (
        TemporaryDirectory(prefix="relkit-", ignore_cleanup_errors=True) as scratch,
        ThreadPoolExecutor(jobs) as pool,
    ):
        try:
            tasks = [pool.submit(mark_row, row, Path(scratch)) for row in rows]
            for task in tqdm(as_completed(tasks), total=len(tasks), unit="notebook"):
                task.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def _marks_table(rows: list[Row]) -> list[list[object]]:
    questions = [f"q{n}" for n in range(1, max(len(row.questions) for row in rows) + 1)]
    ending = ["total", "out_of", "status", "note", "file", "feedback"]
    table: list[list[object]] = [["student_id", "name", "lesson", *questions, *ending]]
    for row in rows:
        who, marks = row.submission, {q.name: row.mark(q) for q in row.questions}
        notes = [message(*STATUSES[s]) for s in row.statuses if s not in ("graded", "to_mark")]
        note = " ".join([*notes, row.error]).replace("\n", " ").strip()
        outcome = [row.total, row.out_of, " ".join(row.statuses), note, who.file, row.page]
        table.append([who.student_id, who.name, who.lesson, *map(marks.get, questions), *outcome])
    return table
