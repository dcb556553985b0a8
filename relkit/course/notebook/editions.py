"""Where the course's notebooks are, and their editions in one language or in both."""

import re
from copy import deepcopy
from pathlib import Path

from nbformat import NotebookNode

from relkit.course.notebook import code_language
from relkit.course.notebook.pairs import pairs
from relkit.course.notebook.rtl import closer_lines
from relkit.display.report import turned

FIRST_LESSON = "lessons/00_start_here.ipynb"
# JupyterLab strips `gap` and `flex`, so a spacer parts the columns.
_COLUMNS = (
    '<div style="display:flex">\n'
    '<div lang="en" style="width:48%;overflow-x:auto">\n\n{}\n\n</div>\n'
    '<div style="width:4%"></div>\n'
    '<div style="width:48%;overflow-x:auto">\n\n{}\n\n</div>\n'
    "</div>"
)


def course_root() -> Path:
    """The folder that holds lessons/: inside an installed package, or the top of a checkout."""
    package = Path(__file__).resolve().parents[2]
    return package / "notebooks" if (package / "notebooks").is_dir() else package.parent


def edition(notebook: NotebookNode, language: str) -> NotebookNode:
    """A copy for readers of "ar", "en" or "both". Pictures keep their labels until it is run."""
    copy = deepcopy(notebook)
    if language == "both":
        return copy
    other = "en" if language == "ar" else "ar"
    span = re.compile(rf'<span lang="{other}" dir="\w+" style="display:block">.*?</span>', re.S)
    copy.cells = [cell for cell in copy.cells if other not in cell.metadata.get("tags", [])]
    code = [cell for cell in copy.cells if cell.cell_type == "code"]
    for cell in code:
        cell.source = code_language.in_one_language(cell.source, language)
        for output in cell.outputs:
            if "text/html" in output.get("data", {}):
                output.data["text/html"] = turned(span.sub("", output.data["text/html"]), language)
    if not any(code_language.uses_tr(cell.source) for cell in code):
        for cell in code:
            cell.source = code_language.without_tr_import(cell.source)
    return copy


def for_jupyterlab(notebook: NotebookNode, language: str) -> NotebookNode:
    """The edition that a learner works in. With both languages, each pair stands side by side."""
    copy = edition(notebook, language)
    joined = set()
    for english, arabic in pairs(copy):
        english.source = _COLUMNS.format(english.source, closer_lines(arabic.source))
        english.metadata.tags.append("ar")
        english.metadata.pop("relkit", None)
        joined.add(id(arabic))
    copy.cells = [cell for cell in copy.cells if id(cell) not in joined]
    return copy
