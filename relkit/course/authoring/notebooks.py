"""Draft, build and store the course's notebooks."""

import argparse
import re
import subprocess
import sys
from difflib import SequenceMatcher
from hashlib import sha256
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from relkit.course.authoring.drafts import CHECKED, from_draft, to_draft
from relkit.course.grading.solution import role
from relkit.course.notebook import code_language, lesson_shape, pairs
from relkit.course.notebook.outputs import is_text
from relkit.course.notebook.rtl import from_rtl, scrambled_lines, to_rtl
from relkit.course.notebook.running import run
from relkit.errors import InputError

FORMAT = 1
# What JupyterLab notes about a cell's last run or its view.
_PASSING_METADATA = ("execution", "collapsed", "scrolled", "trusted", "jupyter")


def draft(path: Path, draft_path: Path) -> None:
    """Write a notebook as text, for `build`."""
    text = to_draft(read(path))
    if draft_path.exists() and draft_path.read_text("utf-8") != text:
        raise InputError(f"{draft_path} exists and differs: delete it or give another name.")
    draft_path.parent.mkdir(parents=True, exist_ok=True)
    draft_path.write_text(text, "utf-8")


def build(draft_path: Path, path: Path) -> list[str]:
    """Turn a draft into a stored notebook, and return its `problems`."""
    notebook = from_draft(draft_path.read_text("utf-8-sig"))
    before = read(path) if path.exists() else nbformat.v4.new_notebook()
    own = {**before.metadata.get("relkit", {}), **notebook.metadata.get("relkit", {})}
    notebook.metadata["relkit"] = own
    path.parent.mkdir(parents=True, exist_ok=True)
    notebook = _formatted(notebook, path)
    _keep_ids(notebook, before)
    pairs.stamp(notebook, pairs.recorded(before))
    return _run_and_write(notebook, path)


def store(path: Path) -> list[str]:
    """Format, run and store a notebook in place, and return its `problems`."""
    notebook = _formatted(read(path), path)
    pairs.stamp(notebook, pairs.recorded(notebook))
    return _run_and_write(notebook, path)


def accept(path: Path) -> list[str]:
    """Record that the two sides of every pair agree, and return the problems that remain."""
    notebook = read(path)
    pairs.stamp(notebook)
    write(notebook, path)
    return problems(notebook)


def problems(notebook: NotebookNode) -> list[str]:
    """What the author must still mend: in the pairs, in the code's two languages, on the page."""
    found = pairs.problems(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            found += code_language.problems(cell.source)
            editions = f"{cell.source}\n{code_language.in_one_language(cell.source, 'ar')}"
            found += [
                f"what follows an Arabic string is shown out of order; name it, as in y=…: {line}"
                for line in dict.fromkeys(scrambled_lines(editions))
            ]
    if not any(role(cell) for cell in notebook.cells):  # a lesson, and not a solution
        found += lesson_shape.problems(notebook)
    return found


def read(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text("utf-8"), as_version=4)


def write(notebook: NotebookNode, path: Path) -> None:
    nbformat.validate(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", "utf-8", newline="\n")


def format_prose(cell: NotebookNode) -> str:
    """The source of a Markdown cell as it is stored."""
    arabic = pairs.kind(cell) == "ar"
    text = from_rtl(cell.source) if arabic else cell.source
    # Without a blank line on each side, the Markdown of a folded answer is shown as typed.
    text = re.sub(r"(?m)^(<(?:details|summary)\b.*</summary>)[ ]*\n?(?=\S)", r"\1\n\n", text)
    text = re.sub(r"(?m)(?<=\S)\n?</details>$", "\n\n</details>", text)
    return to_rtl(text) if arabic else text


def _formatted(notebook: NotebookNode, path: Path) -> NotebookNode:
    for cell in notebook.cells:
        for key in _PASSING_METADATA:
            cell.metadata.pop(key, None)
        if cell.cell_type == "markdown":
            cell.source = format_prose(cell)
        elif lesson_shape.is_folded(cell):
            cell.metadata["jupyter"] = {"source_hidden": True}
    own = {**notebook.metadata.get("relkit", {}), "format": FORMAT}
    notebook.metadata = _metadata(own)
    ruff = subprocess.run(
        [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(path)],
        input=nbformat.writes(notebook),
        capture_output=True,
        encoding="utf-8",
    )
    if ruff.returncode:
        raise InputError(f"ruff could not format {path.name}:\n{ruff.stderr}")
    return nbformat.reads(ruff.stdout, as_version=4)


def _metadata(own: dict) -> NotebookNode:
    kernel = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}
    return nbformat.from_dict(
        {"kernelspec": kernel, "language_info": {"name": "python"}, "relkit": own}
    )


def _keep_ids(notebook: NotebookNode, before: NotebookNode) -> None:
    """Give each cell the id it had before, or else one made from its text, to keep diffs small."""
    old, new = ([cell.source for cell in each.cells] for each in (before, notebook))
    ids = {}
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new, False).get_opcodes():
        for was, now in zip(range(start, end), range(new_start, new_end), strict=False):
            ids[now] = before.cells[was].id
    for number, cell in enumerate(notebook.cells):
        fresh = cell.source
        while number not in ids:
            fresh = sha256(fresh.encode()).hexdigest()[:8]
            if fresh not in ids.values():
                ids[number] = fresh
        cell.id = ids[number]


def _run_and_write(notebook: NotebookNode, path: Path) -> list[str]:
    own = notebook.metadata["relkit"]
    run(notebook, path, "both")
    notebook.metadata = _metadata(own)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            tags = [tag for tag in cell.metadata.pop("tags", []) if tag != CHECKED]
            if (
                cell.outputs
                and all(map(is_text, cell.outputs))
                and "nbval-ignore-output" not in tags
            ):
                tags.append(CHECKED)
            if tags:
                cell.metadata["tags"] = tags
    write(notebook, path)
    return problems(notebook)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m relkit.course.authoring")
    commands = parser.add_subparsers(dest="command", required=True)
    drafting = commands.add_parser("draft", help="write a notebook as text")
    drafting.add_argument("notebook", type=Path)
    drafting.add_argument("draft", type=Path)
    building = commands.add_parser("build", help="turn that text into a stored notebook")
    building.add_argument("draft", type=Path)
    building.add_argument("notebook", type=Path)
    for name, purpose in [
        ("store", "format, run and store notebooks in place"),
        ("accept", "record that both languages of every pair agree"),
    ]:
        commands.add_parser(name, help=purpose).add_argument("notebooks", type=Path, nargs="+")
    args = parser.parse_args(argv)

    try:
        if args.command == "draft":
            draft(args.notebook, args.draft)
            return 0
        if args.command == "build":
            return _report(args.notebook, build(args.draft, args.notebook))
        action = store if args.command == "store" else accept
        return max([_report(path, action(path)) for path in args.notebooks])
    except (InputError, OSError) as error:
        print(getattr(error, "english", error), file=sys.stderr)
        return 2


def _report(path: Path, found: list[str]) -> int:
    print(f"Stored {path} ({path.stat().st_size // 1000} kB).", *found, sep="\n  ")
    return 1 if found else 0
