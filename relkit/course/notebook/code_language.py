"""A code cell in one language: its own half of each comment, and plain labels.

A comment is `# English | عربي`, or English lines directly followed by Arabic ones.
A label is `tr("English", "عربي")`.
"""

import ast
import io
import re
import tokenize
from collections.abc import Iterator

from relkit.course.notebook.splice import spliced
from relkit.language import ARABIC_LETTER

_BOTH = re.compile(r"# ([^\u0600-\u06ff]+) \| (.*[\u0600-\u06ff].*)")
_FOR_TOOLS = re.compile(r"#+ *(?:noqa|fmt:|type:|NBVAL_|▶|BEGIN SOLUTION|END SOLUTION)")
_TR_IMPORT = re.compile(r"(?m)^from relkit import tr(?:\n|\Z)")


def in_one_language(code: str, language: str) -> str:
    """`code` for readers of "en" or "ar". What is not plain Python comes back as it is."""
    try:
        return _own_comments(_plain_labels(code, language), language)
    except (SyntaxError, tokenize.TokenError):
        return code


def without_tr_import(code: str) -> str:
    return _TR_IMPORT.sub("", code).replace("\n\n\n\n", "\n\n\n").strip("\n")


def uses_tr(code: str) -> bool:
    return bool(re.search(r"(?<![\w.])tr\b", _TR_IMPORT.sub("", code)))


def problems(code: str) -> Iterator[str]:
    """What would leave the other language, or a misordered comment, in an edition."""
    for line in in_one_language(code, "en").splitlines():
        if re.search(r"\btr\(", line):
            yield f"give tr two literal strings, outside any f-string: {line.strip()}"
    lone = {c.start[0]: c for c in _comments(code) if not _BOTH.fullmatch(c.string)}
    paired = _paired_lines(code)
    for row, comment in lone.items():
        if row not in paired:
            yield f"this comment needs its other language: {comment.string}"
    for comment in _comments(in_one_language(code, "ar")):
        if ARABIC_LETTER.search(comment.string) and re.search(r"[A-Za-z]|\.$", comment.string):
            yield f"an Arabic comment takes no Latin letter or full stop: {comment.string}"


def _plain_labels(code: str, language: str) -> str:
    labels: dict[ast.expr, str] = {}
    for call in _labels(ast.parse(code)):
        words = ast.get_source_segment(code, call.args[language == "ar"]) or ""
        # The call's brackets held several lines together.
        labels[call] = f"({words})" if "\n" in words else words
    return spliced(code, labels)


def _labels(node: ast.AST) -> Iterator[ast.Call]:
    if (
        isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("tr", "rk.tr", "relkit.tr")
        and [isinstance(arg, ast.Constant | ast.JoinedStr) for arg in node.args] == [True, True]
    ):
        yield node
    elif not isinstance(node, ast.JoinedStr):  # Python 3.11 gives no true positions inside one
        for child in ast.iter_child_nodes(node):
            yield from _labels(child)


def _own_comments(code: str, language: str) -> str:
    lines: list[str | None] = list(code.split("\n"))
    paired = _paired_lines(code)
    for comment in _comments(code):
        row, column = comment.start
        if both := _BOTH.fullmatch(comment.string):
            lines[row - 1] = f"{comment.line[:column]}# {both[1 + (language == 'ar')]}"
        elif paired.get(row, language) != language:
            lines[row - 1] = None
    return "\n".join(line for line in lines if line is not None)


def _paired_lines(code: str) -> dict[int, str]:
    """The language of each whole-line comment that has a partner in the other language."""
    sides = ["."] * (code.count("\n") + 2)
    for comment in _comments(code):
        if comment.line.lstrip().startswith("#") and not _BOTH.fullmatch(comment.string):
            sides[comment.start[0]] = "a" if ARABIC_LETTER.search(comment.string) else "e"
    return {
        row: "ar" if sides[row] == "a" else "en"
        for pair in re.finditer("e+a+", "".join(sides))
        for row in range(*pair.span())
    }


def _comments(code: str) -> list[tokenize.TokenInfo]:
    return [
        token
        for token in tokenize.generate_tokens(io.StringIO(code).readline)
        if token.type == tokenize.COMMENT and not _FOR_TOOLS.match(token.string)
    ]
