"""Prose comes in pairs of cells, English then Arabic. This notices when they drift apart.

Both cells of a pair record a fingerprint of the two texts as they last agreed.
"""

import re
from collections.abc import Iterable, Iterator
from hashlib import sha256

from nbformat import NotebookNode

from relkit.course.notebook.rtl import DISPLAY_MATHS, from_rtl

KINDS = ("en", "ar", "shared", "answer")
Pair = tuple[NotebookNode, NotebookNode]


def kind(cell: NotebookNode) -> str | None:
    """Which of KINDS a Markdown cell is tagged with; None unless it is exactly one."""
    found = [tag for tag in cell.metadata.get("tags", []) if tag in KINDS]
    return found[0] if cell.cell_type == "markdown" and len(found) == 1 else None


def pairs(notebook: NotebookNode) -> Iterator[Pair]:
    for first, second in zip(notebook.cells, notebook.cells[1:], strict=False):
        if (kind(first), kind(second)) == ("en", "ar"):
            yield first, second


def fingerprint(pair: Pair) -> str:
    """Two short hashes, "english-arabic", blind to line wrapping and right-to-left markup."""
    texts = (" ".join(from_rtl(cell.source).split()) for cell in pair)
    return "-".join(sha256(text.encode()).hexdigest()[:8] for text in texts)


def recorded(notebook: NotebookNode) -> list[str]:
    return [stamp for cell in notebook.cells if (stamp := _stamp_of(cell))]


def stamp(notebook: NotebookNode, earlier: Iterable[str] = ()) -> None:
    """Record each pair as agreeing, unless just one side differs from an `earlier` fingerprint.

    Such a pair keeps the earlier fingerprint, so `problems` goes on reporting it.
    """
    current = [(pair, fingerprint(pair)) for pair in pairs(notebook)]
    known = set(earlier)
    gone = sorted(known - {now for _, now in current})
    for pair, now in current:
        half_changed = [] if now in known else [old for old in gone if len(_changed(old, now)) == 1]
        for cell in pair:
            cell.metadata.setdefault("relkit", {})["pair"] = [*half_changed, now][0]


def problems(notebook: NotebookNode) -> list[str]:
    """One line for each cell that lacks a partner and each pair that may have drifted."""
    found = []
    partners = {id(cell): pair for pair in pairs(notebook) for cell in pair}
    for number, cell in enumerate(notebook.cells, start=1):
        if cell.cell_type == "markdown" and (problem := _problem(cell, partners.get(id(cell)))):
            found.append(
                f"cell {number} ({' '.join(from_rtl(cell.source).split())[:40]}): {problem}"
            )
    return found


def _problem(cell: NotebookNode, pair: Pair | None) -> str | None:
    if kind(cell) is None:
        return f"tag it with exactly one of {', '.join(KINDS)}"
    if kind(cell) == "shared" and re.sub(DISPLAY_MATHS, "", cell.source).strip():
        return "a shared cell holds display maths only; put words in an en/ar pair"
    if kind(cell) in ("en", "ar") and pair is None:
        return "no partner: an en cell is directly followed by its ar cell"
    if pair is None or cell is pair[1]:
        return None
    changed = _changed(_stamp_of(cell) or _stamp_of(pair[1]) or "-", fingerprint(pair))
    if len(changed) == 1:
        return f"only the {changed[0]} changed: update its partner, or read it and run `accept`"
    return "the pair is new or both sides changed: run `store`" if changed else None


def _stamp_of(cell: NotebookNode) -> str | None:
    return cell.metadata.get("relkit", {}).get("pair")


def _changed(old: str, new: str) -> list[str]:
    sides = zip(("English", "Arabic"), old.split("-"), new.split("-"), strict=True)
    return [language for language, before, after in sides if before != after]
