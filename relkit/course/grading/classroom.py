"""Grade a class: add a download to the term's records, then write the whole marks folder."""

from collections import defaultdict
from functools import cache
from pathlib import Path

from relkit.course.grading import (
    code_pages,
    corrections,
    feedback,
    moodle,
    pages,
    tables,
    worksheet,
    written,
)
from relkit.course.grading.batch import Batch, item
from relkit.course.grading.collect import files
from relkit.course.grading.engine import Limits
from relkit.course.grading.folder import FORMAT, MarksFolder
from relkit.course.grading.ledger import FILE, Ledger, read_ledger
from relkit.course.grading.owners import build_rows
from relkit.course.grading.records import Item
from relkit.course.grading.roster import read_roster
from relkit.course.grading.rows import Row
from relkit.course.grading.solution import Solution
from relkit.course.grading.submission import Submission, read_submission
from relkit.course.grading.upgrade import upgraded
from relkit.errors import InputError
from relkit.practice.student import identity


def grade(
    source: Path | None,
    folder: MarksFolder,
    solutions: Path,
    roster: Path | None,
    moodle_sheet: Path | None,
    limits: Limits,
    jobs: int,
) -> list[Row]:
    """Without a `source`, only the lecturer's sheets are read again."""
    submissions = _collect(source, folder.path) if source else []
    paths = _solution_paths(solutions)
    ledger = _ledger(folder, paths)
    if not submissions and not ledger.records:
        raise InputError(
            f"{folder.path} holds no marks yet. Give the folder or zip that holds the submissions.",
            f"ليس في {folder.path} درجات بعد. أعطِ المجلد أو الملف المضغوط الذي فيه دفاتر الطلبة.",
        )
    # Every sheet is read before the slow part, so that a slip in one is reported at once.
    if roster:
        typed = [new.student_id for new in submissions] + [old.typed_id for old in ledger.records]
        ledger.roster = read_roster(roster, set(map(identity, typed)) - {""})
    code_pages.warn(folder)
    written.read_entries(folder.path)
    left_out = corrections.left_out(corrections.read_corrections(folder), ledger.records)
    sheet_rows = worksheet.read_rows(moodle_sheet) if moodle_sheet else []
    if moodle_sheet:
        worksheet.worksheet(sheet_rows, moodle_sheet.name)
    if submissions:
        lessons = {new.lesson for new in submissions if not new.statuses}
        known = [Solution(path) for path in paths if path.stem in lessons]
        received = ledger.receive(submissions, str(source), left_out)
        Batch(known, folder, limits, jobs).mark(received, ledger)
        for file in sorted({new.file for new in submissions} - {new.file for _, new in received}):
            folder.notice(
                f"{file} was passed over: a later version has replaced it. To bring it back, "
                "grade it alone under a new name, and leave the other out in corrections.csv.",
                f"أُهمل الملف {file} لأن نسخة أحدث حلّت محله. لاسترجاعه صحّحه وحده باسم جديد، "
                "واستبعد الأخرى في corrections.csv.",
            )
    if moodle_sheet:
        moodle.add_worksheet(ledger, sheet_rows, moodle_sheet.name)
    ledger.save(folder)
    try:
        return _write(ledger, folder)
    finally:
        folder.save_index()


def _collect(source: Path, out: Path) -> list[Submission]:
    if source.is_relative_to(out):
        raise InputError(
            "The submissions are inside the --out folder. Give the marks a folder of their own.",
            "دفاتر الطلبة داخل مجلد --out. خصّص للدرجات مجلدًا مستقلًا.",
        )
    if submissions := list(map(read_submission, files(source, skip=out))):
        return submissions
    raise InputError(
        f"{source} holds no files. Give the folder or zip that holds the submissions.",
        f"ليس في {source} أي ملف. أعطِ المجلد أو الملف المضغوط الذي فيه دفاتر الطلبة.",
    )


def _solution_paths(solutions: Path) -> list[Path]:
    paths = [p for p in sorted(solutions.rglob("*.ipynb")) if p.parent.name != ".ipynb_checkpoints"]
    if not paths:
        raise InputError(
            f"{solutions} holds no notebook. Give --solutions the folder of solution notebooks.",
            f"ليس في {solutions} أي دفتر. أعطِ الخيار --solutions مجلد دفاتر الحلول.",
        )
    return sorted(paths, key=lambda path: len(path.parts))


def _ledger(folder: MarksFolder, solutions: list[Path]) -> Ledger:
    if folder.format == FORMAT or (folder.path / FILE).exists():
        return read_ledger(folder)

    @cache
    def items_of(lesson: str) -> list[Item]:
        path = next((path for path in solutions if path.stem == lesson), None)
        return list(map(item, Solution(path).questions)) if path else []

    return upgraded(folder, items_of)


def _write(ledger: Ledger, folder: MarksFolder) -> list[Row]:
    assignments = moodle.assignments(ledger)
    rows = build_rows(ledger, assignments, corrections.read_corrections(folder))
    written.apply_and_extend(rows, folder)
    corrections.offer_sheet(folder)
    by_page = defaultdict(list)
    for row in (row for row in rows if row.total is not None):
        row.page = feedback.page_name(row)
        by_page[row.page].append(row)
    for name, own in by_page.items():
        folder.write(name, feedback.feedback(own))
    folder.drop_old_feedback()
    folder.write_table("marks.csv", tables.marks_table(rows))
    folder.write_table("term.csv", tables.term_table(rows))
    remarks = moodle.write_back(assignments, rows, folder)
    folder.write("written.html", pages.written_page(rows))
    folder.write("summary.html", pages.summary_page(rows, assignments, remarks))
    return rows
