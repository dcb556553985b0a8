"""Tell the course's own text from a student's, line by line, in any edition."""

import re
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from pathlib import Path

from nbformat import NotebookNode

from relkit.course.notebook import pairs
from relkit.course.notebook.rtl import to_rtl

_LAYOUT = re.compile(r"</?(?:div|span|strong)\b[^<>]*>|<!---->")
_COLUMN = r'<div[^<>]*style="width:48%[^<>]*>'
_SIDE_BY_SIDE = re.compile(
    rf'(?s)(.*?)<div style="display:flex">\s*{_COLUMN}(.*)</div>\s*<div style="width:4%"></div>\s*'
    rf"{_COLUMN}(.*)</div>\s*</div>(.*)"
)


def sides(cell: NotebookNode) -> dict[str, str]:
    """A cell's text by language. In a learner's copy, one cell holds both side by side."""
    languages = [tag for tag in cell.metadata.get("tags", ()) if tag in ("en", "ar")]
    if len(languages) == 2 and (found := _SIDE_BY_SIDE.fullmatch(cell.source)):
        before, english, arabic, after = (part.strip("\n") for part in found.groups())
        return {"en": f"{before}\n\n{english}\n\n{after}".strip("\n"), "ar": to_rtl(arabic)}
    return dict.fromkeys(languages[:1], cell.source)


def plain(text: str) -> str:
    """Without the tags that lay out columns and right-to-left text."""
    return _LAYOUT.sub("", text)


def line_digest(line: str) -> str:
    """Blind to layout and spacing; empty for a blank line. It is stored: never change it."""
    letters = re.sub(r"[\s*]", "", plain(line))
    return sha256(letters.encode(errors="replace")).hexdigest()[:8] if letters else ""


def line_digests(texts: Iterable[str]) -> set[str]:
    return {line_digest(line) for text in texts for line in text.split("\n")} - {""}


def is_untouched(source: str, stamp: str) -> bool:
    """Whether a cell still has the text that its pair's fingerprint records."""
    cell = NotebookNode(source=source)
    return pairs.fingerprint((cell, cell)).partition("-")[0] in stamp.split("-")


@cache
def released_lines() -> frozenset[str]:
    """The lines of the exercises of 1.0.0, which carry no list of their own."""
    return frozenset(Path(__file__).with_name("released_lines.txt").read_text("ascii").split())
