"""Generate exercise notebooks from solutions: `python -m relkit.course.exercises --help`."""

import argparse
import copy
import re
import sys
import textwrap
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from relkit.course.authoring import agreement
from relkit.course.grading import blanks, prose
from relkit.course.grading.solution import FORMAT, Solution, bundled_namesake, digest, role
from relkit.course.grading.submission import SEALED
from relkit.errors import InputError
from relkit.practice.key import seal, sealed_lines, unseal


def generate(solution: Solution) -> NotebookNode:
    """The student's copy: blanks for answers, one line for each check, and the key sealed."""
    questions = {id(cell): q for q in solution.questions for cell in (q.answer, q.check)}
    givens = {id(cell): number for number, cell in enumerate(solution.cells("given"), 1)}
    cells = []
    for original in solution.notebook.cells:
        kind = role(original)
        if kind in ("solution", "guide"):
            continue
        cell = _unexecuted(original)
        question = questions.get(id(original))
        if kind == "student":
            cell.source = re.sub(r"(?m)^(student_\w+ = )(\".*?\"|'.*?'|\d+)", r'\1""', cell.source)
            _mark(cell, "student", solution=True)
        elif kind == "start":
            cell.source = _start_source(solution)
            cell.metadata["jupyter"] = {"source_hidden": True}
            _mark(cell, "start", locked=True)
        elif kind == "given":
            _mark(cell, f"given{givens[id(original)]}", locked=True)
        elif question and kind == "check":
            cell.source = f'check("{question.name}")'
            _mark(cell, f"{question.name}_check", locked=True, grade=True, points=question.points)
        elif question and question.written:
            cell.source = blanks.WRITTEN
            _mark(cell, question.name, solution=True, grade=True, points=question.points)
        elif question:
            cell.source = blanks.blank(cell.source, question.variables)
            _mark(cell, question.name, solution=True)
        cells.append(cell)
    kept = ("kernelspec", "relkit")
    metadata = {k: copy.deepcopy(v) for k, v in solution.notebook.metadata.items() if k in kept}
    metadata.setdefault("relkit", {}).update(
        format=FORMAT,
        exercise=solution.name,
        exercise_version=solution.version,
        fingerprint=solution.fingerprint,
        untouched=_work_digest(cells),
    )
    if _has_own_written_question(solution):
        metadata["relkit"]["private"] = True
    return nbformat.from_dict({**solution.notebook, "cells": cells, "metadata": metadata})


def _has_own_written_question(solution: Solution) -> bool:
    bundled = bundled_namesake(solution)
    tasks = (text for q in solution.questions if q.written for text in q.task.values())
    return bool(bundled and prose.line_digests(tasks) - bundled.lines - prose.released_lines())


def _unexecuted(original: NotebookNode) -> NotebookNode:
    cell = copy.deepcopy(original)
    if cell.cell_type == "code":
        cell.update(outputs=[], execution_count=None)
        tags = [tag for tag in cell.metadata.get("tags", ()) if not tag.startswith("nbval")]
        cell.metadata = {"tags": tags} if tags else {}
        cell.source = re.sub(r"(?m)^# NBVAL_\w+\n?", "", cell.source)
    return cell


def _mark(cell: NotebookNode, name: str, **fields: Any) -> None:
    plain = {"grade": False, "solution": False, "locked": False, "task": False}
    cell.metadata["nbgrader"] = {**plain, "grade_id": name, "schema_version": 3, **fields}
    cell.metadata["deletable"] = False
    if fields.get("locked"):
        cell.metadata["editable"] = False


def _start_source(solution: Solution) -> str:
    sealed = "\n".join(textwrap.wrap(seal(solution.steps(hidden=False), solution.lines), 96))
    return (
        f"# ▶ relkit: {solution.name}, v{solution.version}\n"
        "from relkit import practice\n\n"
        f'my, check = practice.start(\n    student_id,\n    key="""\n{sealed}\n""",\n)'
    )


def _work_digest(cells: list[NotebookNode]) -> str:
    return digest(*(cell.source for cell in cells if role(cell) != "start"))


def is_current(solution: Solution, path: Path) -> bool:
    """Keys are compared unsealed, because zlib's output differs between platforms."""
    if not path.is_file():
        return False
    stored, fresh = nbformat.reads(path.read_text("utf-8"), 4), generate(solution)
    for cell in (*stored.cells, *fresh.cells):
        cell.source = SEALED.sub(_opened, cell.source)
    return bool(stored == fresh)


def _opened(sealed: re.Match[str]) -> str:
    return repr((unseal(sealed[1]), sorted(sealed_lines(sealed[1]))))


def write(solution: Solution, folder: Path) -> Path:
    path = folder / solution.path.name
    if path.exists():
        try:
            old = nbformat.reads(path.read_text("utf-8"), 4)
            untouched = old.metadata["relkit"]["untouched"] == _work_digest(old.cells)
        except (ValueError, KeyError, AttributeError, nbformat.ValidationError):
            untouched = False
        if not untouched:
            raise InputError(
                f"{path} holds someone's work, so it is left alone. Move it, or change --out.",
                f"في الملف {path} عمل لأحدهم، فتُرك كما هو. انقله، أو اختر مجلدًا آخر بالخيار --out.",
            )
    if not is_current(solution, path):
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(nbformat.writes(generate(solution)) + "\n", "utf-8", newline="\n")
    return path


def _try(solution: Solution, count: int) -> bool:
    from tqdm import tqdm

    from relkit.course.grading.trial import try_ids

    ids = [str(20250001 + number) for number in range(count)]
    found, copied = try_ids(solution, tqdm(ids, desc=solution.name, disable=None))
    for fault, unlucky in found.items():
        print(f"FAULT for {len(unlucky)} of {count} IDs, such as {unlucky[0]}: {fault}")
    rates = ", ".join(f"{name} {times / max(count - 1, 1):.0%}" for name, times in copied.items())
    print(f"{solution.name}: {len(found)} faults. A neighbour's number passes: {rates}")
    return not found


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m relkit.course.exercises", description="Generate exercises from solutions."
    )
    parser.add_argument(
        "names", nargs="*", help="the start of a file name, such as 04; default all"
    )
    parser.add_argument("--solutions", type=Path, default=Path("solutions"), metavar="FOLDER")
    parser.add_argument("--out", type=Path, default=Path("exercises"), metavar="FOLDER")
    parser.add_argument(
        "--try", type=int, dest="ids", metavar="N", help="write nothing: try each solution on N IDs"
    )
    parser.add_argument(
        "--accept", action="store_true", help="both languages agree, though only one was changed"
    )
    args = parser.parse_args(argv)
    healthy = True
    try:
        for name in args.names or [""]:
            paths = sorted(args.solutions.glob(f"{Path(name).stem}*.ipynb"))
            if not paths:
                raise InputError(
                    f"{args.solutions} holds no {name}*.ipynb. Check the name and --solutions.",
                    f"ليس في {args.solutions} دفتر باسم {name}*.ipynb. راجع الاسم والمجلد.",
                )
            for solution in map(Solution, paths):
                if args.ids:
                    healthy &= _try(solution, args.ids)
                else:
                    if not args.accept:
                        agreement.check(solution)
                    print(write(solution, args.out))
                    agreement.record(solution)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    return 0 if healthy else 1
