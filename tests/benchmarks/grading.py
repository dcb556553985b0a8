"""Time `relkit grade` on a made-up class with bad cases. The aim: 100 in 180 s on two cores."""

import argparse
import csv
import subprocess
import sys
import time
import zipfile
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from relkit.course.authoring.exercises import generate
from relkit.course.grading.solution import Solution, bundled_solutions, role
from relkit.course.notebook.editions import for_jupyterlab

# One in ten of the class, in this order.
BAD = [
    ("timeout", "while True:\n    pass"),
    ("dead_kernel", "import os\nos._exit(1)"),
    ("memory", "heap = []\nwhile True:\n    heap.append(bytearray(b'x') * 10**8)"),
    ("corrupt", None),
    ("no_id", ""),
]


def handed_in(solution, number):
    """A notebook's text, the status that it must get, and its automatic marks."""
    notebook, points = generate(solution), 0
    cells = {cell.id: cell for cell in notebook.cells}
    for index, question in enumerate(solution.questions):
        if question.written:
            cells[question.answer.id].source = f"إجابة الطالب {number}: المخاطرة متزايدة."
        elif number % 4 or index < 3:  # every fourth student stops early
            cells[question.answer.id].source = question.answer.source
            points += question.points
    status, code = BAD[number // 10 % len(BAD)] if number % 10 == 1 else ("to_mark", "")
    student = next(cell for cell in notebook.cells if role(cell) == "student")
    student.source = f'student_id = "{"" if status == "no_id" else 2025000 + number}"'
    if code:
        notebook.cells.insert(len(notebook.cells) // 2, nbformat.v4.new_code_cell(code))
    text = nbformat.writes(for_jupyterlab(notebook, ["ar", "en", "both"][number % 3]))
    return (text[:2000], status, None) if code is None else (text, status, points)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument(
        "--lessons", nargs="*", default=[""], help="such as 01 04; default all, mixed"
    )
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the class and marks")
    args = parser.parse_args()
    paths = [p for name in args.lessons for p in sorted(bundled_solutions().glob(f"{name}*.ipynb"))]
    solutions = list(map(Solution, paths))
    with TemporaryDirectory() as scratch:
        folder, expected = args.keep or Path(scratch), {}
        folder.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for number in range(args.students):
                text, *outcome = handed_in(solutions[number % len(solutions)], number)
                archive.writestr(f"طالب {number}/واجب (1).ipynb", text)
                expected[f"class.zip/طالب {number}/واجب (1).ipynb"] = outcome
        command = "import sys, relkit.course.cli as cli; sys.exit(cli.main())"
        arguments = ["grade", folder / "class.zip", "--out", folder / "marks", "--jobs", "2"]
        started = time.perf_counter()
        subprocess.run([sys.executable, "-c", command, *arguments], check=True)
        seconds = time.perf_counter() - started
        with (folder / "marks" / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
    got = {
        row["file"]: [row["status"].split()[0], float(row["total"]) if row["total"] else None]
        for row in rows
    }
    wrong = {file: (got.get(file), due) for file, due in expected.items() if got.get(file) != due}
    print(dict(Counter(status for status, _ in got.values())))
    print(f"{args.students} submissions on {len(solutions)} lessons: {seconds:.0f} s")
    print(f"Wrongly marked: {wrong or 'none'}")
    return 1 if wrong or seconds > 1.8 * max(args.students, 100) else 0


if __name__ == "__main__":
    sys.exit(main())
