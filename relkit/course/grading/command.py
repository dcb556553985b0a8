"""The arguments of `relkit grade`. What is slow to import waits until the command runs."""

import argparse
import os
import sys
import warnings
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from relkit.course.grading.statuses import STATUSES
from relkit.course.terminal import words
from relkit.errors import InputError, whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def add(flag: str, value: str, english: str, arabic: str, **options: Any) -> None:
        parser.add_argument(flag, metavar=value, help=words(english, arabic), **options)

    parser.epilog = words(
        "Grading runs students' code with your rights. It is no sandbox.",
        "يشغّل التصحيح شيفرة الطلبة بصلاحياتك، وليس بيئة معزولة.",
    )
    add(
        "submissions",
        "SUBMISSIONS",
        "a folder or a zip; leave it out to take in only what you typed in the sheets",
        "مجلد أو ملف مضغوط، ويُترك إن أردت إدخال ما كتبته في الجداول فقط",
        type=Path,
        nargs="?",
    )
    add("--out", "FOLDER", "the term's marks", "مجلد درجات الفصل", type=Path, required=True)
    add("--solutions", "FOLDER", "your own edited solutions", "نسختك من الحلول", type=Path)
    add("--roster", "FILE", "the class list", "قائمة الطلبة", type=Path)
    add("--moodle", "FILE", "Moodle's grading worksheet", "ورقة عمل التقييم من Moodle", type=Path)
    add("--timeout", "SECONDS", "for a cell (30)", "مهلة الخلية (30)", type=int, default=30)
    add("--memory", "MB", "for a notebook (1500)", "ذاكرة الدفتر (1500)", type=int, default=1500)
    add("--jobs", "N", "notebooks at once (the cores, up to 4)", "الدفاتر المتزامنة", type=int)


def run(args: argparse.Namespace) -> int:
    jobs = min(os.cpu_count() or 1, 4) if args.jobs is None else whole_number("--jobs", args.jobs)
    limits = whole_number("--timeout", args.timeout), whole_number("--memory", args.memory, 200)
    if find_spec("nbgrader") is None:
        raise InputError(
            'Grading needs nbgrader. In the course\'s folder, run: pip install ".[instructor]"',
            'يحتاج التصحيح إلى nbgrader. نفّذ في مجلد المقرر: pip install ".[instructor]"',
        )
    from relkit.course.grading.classroom import grade
    from relkit.course.grading.engine import Limits
    from relkit.course.grading.folder import MarksFolder
    from relkit.course.grading.solution import bundled_solutions

    folder = MarksFolder(args.out.resolve())
    solutions = (args.solutions or bundled_solutions()).resolve()
    source = args.submissions.resolve() if args.submissions else None
    # On Windows, zmq says this once for each kernel, across the progress bar.
    warnings.filterwarnings("ignore", "Proactor event loop")
    try:
        rows = grade(source, folder, solutions, args.roster, args.moodle, Limits(*limits), jobs)
    except KeyboardInterrupt:
        stopped = words(
            "Stopped. Run the same command again to go on from here.",
            "توقف التصحيح. أعد الأمر نفسه ليُستأنف من حيث توقف.",
        )
        print(f"\n{stopped}", file=sys.stderr)
        return 130
    counts = Counter(status for row in rows for status in row.statuses)
    for status in (status for status in STATUSES if status in counts):
        meaning = words(*STATUSES[status]).replace("\n", "\n" + " " * 27)
        print(f"{counts[status]:5}  {status:20}{meaning}")
    for notice in folder.notices:
        print(words(*notice))
    summary = folder.path / "summary.html"
    print(words(f"Open {summary}", f"افتح {summary}"))
    return 1 if "grader_error" in counts else 0
