"""A notebook as text that is light to type: jupytext's MyST, with `+++ en` for a tagged cell."""

import json
import re
from copy import deepcopy

import jupytext
from nbformat import NotebookNode

from relkit.course.notebook.pairs import KINDS, kind
from relkit.course.notebook.rtl import from_rtl

CHECKED = "nbval-check-output"
_KIND = "|".join(KINDS)


def to_draft(notebook: NotebookNode) -> str:
    """The text of a notebook, with plain Arabic and without what storing it adds."""
    plain = deepcopy(notebook)
    own = {key: value for key, value in plain.metadata.get("relkit", {}).items() if key != "format"}
    plain.metadata = {"relkit": own} if own else {}
    plain.metadata["jupytext"] = {"notebook_metadata_filter": "relkit,-all" if own else "-all"}
    for cell in plain.cells:
        if kind(cell) == "ar":
            cell.source = from_rtl(cell.source)
        cell.metadata.get("relkit", {}).pop("pair", None)
        cell.metadata.pop("jupyter", None)  # storing sets it from the tag `folded`
        cell.metadata["tags"] = [tag for tag in cell.metadata.get("tags", []) if tag != CHECKED]
        for key in ("tags", "relkit"):
            if not cell.metadata.get(key):
                cell.metadata.pop(key, None)
    text = jupytext.writes(plain, "md:myst")
    return re.sub(rf'(?m)^\+\+\+ \{{"tags": \["({_KIND})"\]\}}$', r"+++ \1", text)


def from_draft(text: str) -> NotebookNode:
    """The cells of a draft. `+++ en {...}` gives a cell further metadata, as JSON."""

    def spell_out(marker: re.Match[str]) -> str:
        metadata = json.loads(marker[2] or "{}")
        return "+++ " + json.dumps({**metadata, "tags": [marker[1], *metadata.get("tags", [])]})

    notebook = jupytext.reads(
        re.sub(rf"(?m)^\+\+\+ *({_KIND}) *(\{{.*\}})? *$", spell_out, text), "md:myst"
    )
    notebook.nbformat_minor = 5
    return notebook
