"""Change parts of a cell's code, and leave its comments and layout as they were typed."""

import ast
from collections.abc import Mapping


def spliced(code: str, replacements: Mapping[ast.expr, str]) -> str:
    """`code` with new text for some nodes of its tree, none of which lies inside another."""
    lines = code.encode().splitlines(keepends=True)  # ast counts columns in bytes
    for node in sorted(replacements, key=lambda n: (n.lineno, n.col_offset), reverse=True):
        first, last = node.lineno - 1, (node.end_lineno or node.lineno) - 1
        before, after = lines[first][: node.col_offset], lines[last][node.end_col_offset :]
        lines[first : last + 1] = [before + replacements[node].encode() + after]
    return b"".join(lines).decode()
