"""Find a student's written answers, wherever in the notebook they were typed."""

import ast
import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from relkit.course.grading import blanks, prose, wording
from relkit.course.grading.solution import Solution
from relkit.course.grading.submission import CHECK, Cell, Submission

_NUMBERED = re.compile(r"(?m)^#+ +(\d+)\. ")
_SENTENCE = re.compile(r"(?:\b[^\W\d]+[,،]? ){4}")
_COMMENT = re.compile(r"#(.*)")
_STATEMENT = re.compile(r"[=(]|^\s*(?:[%!]|import |from )", re.M)
_WORD = re.compile(r"[^\W\d]{3}")


class Found(NamedTuple):
    #: By question; None where there are no words and the answer's cell is gone.
    answers: dict[str, str | None]
    #: Words that the student added under other questions.
    remarks: str
    wordings: dict[str, wording.Wording]


def find(submission: Submission, solution: Solution) -> Found:
    written = [question.name for question in solution.questions if question.written]
    tasks = {q.name: prose.line_digests(q.task.values()) for q in solution.questions}
    ours = solution.lines | submission.lines | prose.released_lines()
    words, code, asked = (defaultdict[str, list[str]](list) for _ in range(3))
    before_written = {one.name for one, then in pairwise(solution.questions) if then.written}
    our_code = "\n".join(c.source for c in solution.notebook.cells if c.cell_type == "code")
    elsewhere: list[str] = []
    current = ""
    for cell in submission.cells:
        if cell.name.removesuffix("_check") in tasks:
            current = cell.name.removesuffix("_check")
        if cell.name in written or (blanks.WRITTEN in cell.source and current in written):
            words[current].append(cell.source)
        elif cell.code and not cell.name and current in written:
            if _only_words(cell.source):
                words[current].append(cell.source)
            elif _holds_words(cell.source):
                code[current].append(cell.source)
        elif cell.code and (not cell.name or current in before_written):
            typed = CHECK.sub("\n", cell.source)
            if _SENTENCE.search(typed[:5000]) and _only_words(typed):
                elsewhere.append(typed)
            elif current in before_written:
                elsewhere += _sentences_in_comments(typed, our_code)
        elif not cell.code:
            added = [cell.source]
            if _is_ours(cell, ours):
                current = _question_of(cell, tasks) or current
                lines = prose.plain(cell.source).split("\n")
                added = [line for line in lines if _is_new(line, ours)]
                asked[current] += lines
            (words[current] if current in written else elsewhere).extend(added)
    answers: dict[str, str | None] = {}
    for name in written:
        text = _joined(words[name]) or _joined([*code[name], *elsewhere])
        answers[name] = text if text or words[name] else None
    remarks = _joined([*(source for name in written for source in code[name]), *elsewhere])
    wordings = {
        question.name: wording.compare(question, asked[question.name], submission, solution)
        for question in solution.questions
        if question.written
    }
    return Found(answers, remarks, wordings)


def in_own_cell(submission: Submission, question: str) -> str:
    """The words that 1.0.0 showed for marking: the answer cell, and text cells just below it."""
    parts, inside = [], False
    for cell in submission.cells:
        inside = cell.name == question or (inside and not cell.name)
        if inside and (cell.name or not cell.code):
            parts.append(cell.source)
    return _joined(parts)


def _joined(parts: list[str]) -> str:
    cleaned = (part.replace(blanks.WRITTEN, "").strip("✍… \n") for part in parts)
    return "\n\n".join(filter(None, cleaned))


def _is_new(line: str, ours: set[str]) -> bool:
    return bool(line.strip()) and prose.line_digest(line) not in ours


def _is_ours(cell: Cell, ours: set[str]) -> bool:
    """A short line, such as $$, may be anybody's."""
    long = (line for line in cell.source.split("\n") if len(prose.plain(line)) > 15)
    return cell.name == "prose" or bool(prose.line_digests(long) & ours)


def _question_of(cell: Cell, tasks: dict[str, set[str]]) -> str:
    lines = prose.line_digests([cell.source])
    shared = sorted((len(lines & task), name) for name, task in tasks.items())
    if shared[-1][0] and (len(shared) == 1 or shared[-1][0] > shared[-2][0]):
        return shared[-1][1]
    heading = _NUMBERED.search(prose.plain(cell.source))
    return f"q{heading[1]}" if heading and f"q{heading[1]}" in tasks else ""


def _sentences_in_comments(source: str, our_code: str) -> list[str]:
    comments = (comment.strip() for comment in _COMMENT.findall(source[:5000]))
    own = "\n".join(comment for comment in comments if comment not in our_code)
    return [own] if _SENTENCE.search(own) else []


def _holds_words(source: str) -> bool:
    """Valid Python may still be an answer: a comment, a string, or words that pass as names."""
    if not _STATEMENT.search(source):
        return True
    try:
        nodes = ast.walk(ast.parse(source))
        values = [node.value for node in nodes if isinstance(node, ast.Constant)]
        strings = [value for value in values if isinstance(value, str)]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        strings = []
    return any(_WORD.search(text) for text in strings + _COMMENT.findall(source))


def _only_words(source: str) -> bool:
    """Sentences in a code cell: no Python at all, or only comments and strings."""
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return not source.lstrip().startswith(("%", "!"))
    for node in tree.body:
        value = node.value if isinstance(node, ast.Expr | ast.Assign) else None
        if isinstance(value, ast.Call) and ast.unparse(value.func) == "print" and value.args:
            value = value.args[0]
        if not (isinstance(value, ast.Constant) and len(str(value.value).split()) > 1):
            return False
    return True
