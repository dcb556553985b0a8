"""Does a solution ask what a student's notebook asked? The key in the notebook can tell.

Wording and hints may differ freely. Names, points, rounding and right answers may not.
"""

import ast

from relkit.course.grading import script
from relkit.course.grading.marking import Bench
from relkit.course.grading.solution import Solution, bare, check_calls
from relkit.practice import verdicts
from relkit.practice.key import Steps

#: On a check cell: it was put right after handing out, and so may differ from the students' key.
MENDED = "mended"
_TRIAL_IDS = ("20250001", "20250002")


def compare(key: Steps, solution: Solution, bench: Bench) -> str:
    """The status that the key earns: none, "other_solutions", or "unconfirmed" if it fails."""
    own = solution.steps(hidden=False)
    if [(name, bare(code)) for name, code in key] == [(name, bare(code)) for name, code in own]:
        return ""
    if not key:
        return "unconfirmed"
    mended = {q.name for q in solution.questions if q.check and MENDED in q.check.metadata.tags}
    try:
        if _terms(key, mended) != _terms(own, mended):
            return "other_solutions"
    except (SyntaxError, ValueError, LookupError):
        return "unconfirmed"
    for student_id in _TRIAL_IDS:
        checks = {
            q: each for q, each in bench.checks(solution, student_id).items() if q not in mended
        }
        answers = bench.run(script.key_answers(key, student_id, checks)).answers
        for question, each in checks.items():
            for number, check in enumerate(each):
                if f"{question}.{number}" not in answers:
                    return "unconfirmed"
                verdict = bench.judge(check, answers[f"{question}.{number}"])
                if verdict not in (verdicts.RIGHT, verdicts.FURTHER_INPUTS):
                    return "other_solutions"
    return ""


def _terms(steps: Steps, mended: set[str]) -> list[tuple[str, str, dict[str | None, str]]]:
    stated = ("points", "decimals", "digits")
    return [
        (
            question,
            ast.unparse(call.args[0]),
            {each.arg: ast.unparse(each.value) for each in call.keywords if each.arg in stated},
        )
        for question, code in steps
        if question and question not in mended
        for call in check_calls(code)
    ]
