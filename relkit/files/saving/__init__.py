"""Tables as CSV, LaTeX and Word."""

from collections.abc import Sequence
from typing import Protocol


class Worded(Protocol):
    """A table whose cells are already text. Each text may be a `tr` label."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str]
