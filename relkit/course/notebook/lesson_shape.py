"""The conventions of a lesson's page that a program can check."""

import re
from collections.abc import Iterator

from nbformat import NotebookNode

from relkit.course.notebook.pairs import kind
from relkit.course.notebook.rtl import from_rtl

FOLDED = "folded"
PREDICT = "**Predict.**"
_DRAWING = re.compile(r"\brk\.(?:explore|figure|Panel)\b")
_CAPTION = {"en": r"\*\*(?:Table|Figure) \d+\.\*\*", "ar": r"\*\*(?:الجدول|الرسم) \d+\.\*\*"}


def is_folded(cell: NotebookNode) -> bool:
    return FOLDED in cell.metadata.get("tags", [])


def problems(notebook: NotebookNode) -> Iterator[str]:
    cells = notebook.cells
    for i, cell in enumerate(cells):
        if cell.cell_type == "code":
            for problem in _code_problems(cell, cells[max(i - 2, 0)], cells[i + 1 : i + 3]):
                yield f"cell {i + 1} ({' '.join(cell.source.split())[:40]}): {problem}"
    shared = "".join(cell.source for cell in cells if kind(cell) == "shared")
    numbers = re.findall(r"\\tag\{(.*?)\}", shared)
    if numbers != [str(number + 1) for number in range(len(numbers))]:
        yield f"number the equations 1, 2, 3, …, not {', '.join(numbers)}"


def _code_problems(
    cell: NotebookNode, question: NotebookNode, after: list[NotebookNode]
) -> Iterator[str]:
    if _DRAWING.search(cell.source) and not is_folded(cell):
        yield "tag drawing code as folded"
    if is_folded(cell) and not re.match(r"# .+ \| .+", cell.source):
        yield "a folded cell begins with `# What it does | ما تفعله`"
    if re.search(r"\brk\.explore\(", cell.source):
        if PREDICT not in question.source:
            yield f"the pair with {PREDICT} stands directly before its slider"
    elif any(map(_needs_caption, cell.outputs)):
        captioned = [
            kind(prose)
            for prose in after
            if re.match(_CAPTION.get(kind(prose) or "", "(?!)"), from_rtl(prose.source))
        ]
        if captioned != ["en", "ar"]:
            yield "the next pair begins with a caption, as in **Table 1.** and **الجدول 1.**"


def _needs_caption(output: NotebookNode) -> bool:
    """A picture, or a table that has a header and no title of its own."""
    data = output.get("data", {})
    html = data.get("text/html", "")
    return "image/png" in data or ("<thead>" in html and "font-weight:bold" not in html)
