"""Was a student asked the written question that the solution asks? Only the words can tell."""

from typing import NamedTuple

from relkit.course.grading import prose
from relkit.course.grading.solution import Question, Solution, bundled_namesake
from relkit.course.grading.submission import Submission


class Wording(NamedTuple):
    #: The task as it stands in the notebook, if the solution words it otherwise.
    asked: str = ""
    #: It may be another question: the two are not both wordings that the course released.
    in_doubt: bool = False


def compare(
    question: Question, lines: list[str], submission: Submission, solution: Solution
) -> Wording:
    """`lines` are those of the task's cells in the notebook, with whatever was typed into them."""
    shown = prose.line_digests(lines)
    handed_out = shown & (submission.lines | prose.released_lines())
    tasks = [prose.line_digests([text]) for text in question.task.values()]
    whole = not tasks or any(task <= shown | submission.lines for task in tasks)
    if not shown or (whole and handed_out <= solution.lines):
        return Wording()
    released = shown <= prose.released_lines() and _is_bundled(question, solution)
    asked = "\n".join(line for line in lines if line.strip())
    return Wording(asked, not released)


def _is_bundled(question: Question, solution: Solution) -> bool:
    bundled = bundled_namesake(solution)
    return bundled is not None and prose.line_digests(question.task.values()) <= bundled.lines
