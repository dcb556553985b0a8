"""The three kinds of check: a number, a function and a choice."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.practice import verdicts
from relkit.practice.answers import Answer, as_answer, call
from relkit.practice.verdicts import Verdict

#: A wrong value (or function, or letter), then its hint in English and in Arabic.
Mistake = tuple[Any, str, str]
#: An honest simulation strays this many standard errors about once in 150,000 runs.
STANDARD_ERRORS = 4.5
_ARABIC_OPTIONS = str.maketrans("أاإبجدهو", "aaabcdef", "ـ().")


@dataclass
class Precision:
    decimals: int | None = None
    digits: int | None = None
    error: Any = None

    def margin(self, target: Any) -> Any:
        """One unit in the last place asked for, plus the Monte Carlo allowance."""
        margin = 1e-12 * np.abs(target)
        if self.decimals is not None:
            margin = margin + 10.0**-self.decimals
        if self.digits is not None:
            size = np.where(target == 0, 1e-6, np.abs(target))
            margin = margin + 10.0 ** (np.floor(np.log10(size)) + 1 - self.digits)
        if self.error is not None:
            margin = margin + STANDARD_ERRORS * np.ravel(self.error)
        return np.where(np.isfinite(target), margin, 0)

    def agree(self, answer: Answer, target: Answer, slack: float = 1) -> bool:
        if answer[0] != "numbers" or target[0] != "numbers" or len(answer[1]) != len(target[1]):
            return False
        given, wanted = np.array(answer[1], float), np.array(target[1], float)
        with np.errstate(all="ignore"):
            near = np.abs(given - wanted) <= slack * self.margin(wanted)
        return bool((near | (given == wanted)).all())


@dataclass
class Check:
    name: str
    right: Any
    points: float
    mistakes: Sequence[Mistake]
    precision: Precision
    #: The arguments that a function is tried on; the last `hidden` of them only in marking.
    inputs: list[tuple[Any, ...]] | None = None
    hidden: int = 0
    options: str = ""

    def judge(self, answer: Answer) -> Verdict:
        raise NotImplementedError


def _malformed(answer: Answer, right: Answer) -> Verdict | None:
    kind, content = answer
    if kind == "error":
        return verdicts.raised(str(content))
    if kind != "numbers":
        return verdicts.TEXT if kind == "text" else verdicts.NOT_A_NUMBER
    if len(content) != len(right[1]):
        return verdicts.wrong_size(len(right[1]), len(content))
    return verdicts.NAN if np.isnan(content).any() else None


def _slip(precision: Precision, answers: Sequence[Answer], rights: list[Answer]) -> Verdict | None:
    """Right working in the wrong form: a percentage for a share, or an interval back to front."""
    if not rights or any(kind != "numbers" for kind, _ in answers):
        return None

    def agree_after(change: Callable[[Any], Any]) -> bool:
        pairs = zip(answers, rights, strict=True)
        return all(precision.agree(("numbers", change(got)), right) for (_, got), right in pairs)

    # A share that rounds to 0 would make a percentage of any small wrong answer.
    shares = all(np.abs(right).max() <= 1 for _, right in rights) and not agree_after(np.zeros_like)
    if shares and agree_after(lambda numbers: np.divide(numbers, 100)):
        return verdicts.PERCENTAGE
    if all(len(right) == 2 for _, right in rights) and agree_after(lambda numbers: numbers[::-1]):
        return verdicts.REVERSED
    return None


def _usable(name: str, right: Answer) -> Answer:
    if right[0] != "numbers" or np.isnan(right[1]).any():
        raise InputError(
            f"The right answer to {name} is not a number ({right[1]}). Correct its check cell.",
            f"الإجابة الصحيحة عن {name} ليست عددًا ({right[1]}). صحّح خلية فحصها.",
        )
    return right


class NumberCheck(Check):
    def judge(self, answer: Answer) -> Verdict:
        right = _usable(self.name, as_answer(self.right))
        if answer[0] == "blank":
            return verdicts.BLANK
        if self.precision.agree(answer, right):
            return verdicts.RIGHT
        for value, english, arabic in self.mistakes:
            if self.precision.agree(answer, as_answer(value)):
                return verdicts.wrong(english, arabic)
        close = self.precision.error is None and self.precision.agree(answer, right, slack=5)
        fault = _malformed(answer, right) or _slip(self.precision, [answer], [right])
        return fault or (verdicts.CLOSE if close else verdicts.MISSED)


class FunctionCheck(Check):
    def judge(self, answer: Answer) -> Verdict:
        kind, results = answer
        if kind != "calls":
            return verdicts.BLANK if kind == "blank" else verdicts.NOT_A_FUNCTION
        if all(result[0] == "blank" for result in results):
            return verdicts.BLANK
        inputs = self.inputs or []
        right = [_usable(self.name, call(self.right, arguments)) for arguments in inputs]
        passed = [self.precision.agree(*pair) for pair in zip(results, right, strict=True)]
        shown = len(inputs) - self.hidden
        if all(passed[:shown]):
            return verdicts.RIGHT if all(passed) else verdicts.FURTHER_INPUTS
        for function, english, arabic in self.mistakes:
            pairs = zip(results, inputs[:shown], strict=False)
            if all(self.precision.agree(got, call(function, given)) for got, given in pairs):
                return verdicts.wrong(english, arabic)
        for result, wanted in zip(results[:shown], right, strict=False):
            if fault := _malformed(result, wanted):
                return fault
        if slip := _slip(self.precision, results[:shown], right[:shown]):
            return slip
        return verdicts.SOME_INPUTS if any(passed[:shown]) else verdicts.MISSED


class ChoiceCheck(Check):
    def judge(self, answer: Answer) -> Verdict:
        kind, content = answer
        letter = content.strip().lower().translate(_ARABIC_OPTIONS) if kind == "text" else "?"
        if kind == "blank" or not letter:
            return verdicts.BLANK
        if letter not in list(self.options):
            return verdicts.not_an_option(self.options)
        if letter == self.right:
            return verdicts.RIGHT
        hints = {option: verdicts.wrong(*hint) for option, *hint in self.mistakes}
        return hints.get(letter, verdicts.OTHER_OPTION)


class Checks:
    """The `check` of a solution's check cells. docs/exercises.md describes each argument."""

    def __init__(self, receive: Callable[[Check], None]) -> None:
        self._receive = receive

    def number(
        self,
        name: str,
        right: Any,
        *,
        points: float,
        decimals: int | None = None,
        digits: int | None = None,
        error: Any = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        """The variable `name` holds the number `right`, or those numbers in that order."""
        if decimals is None and digits is None and error is None:
            raise InputError(
                f"The check of {name} has no tolerance. Give decimals, digits or error.",
                f"فحص {name} بلا هامش خطأ. حدّد decimals أو digits أو error.",
            )
        precision = Precision(decimals, digits, error)
        self._receive(NumberCheck(name, right, points, mistakes, precision))

    def function(
        self,
        name: str,
        right: Callable[..., Any],
        *,
        points: float,
        inputs: Sequence[Any],
        hidden: Sequence[Any] = (),
        decimals: int | None = None,
        digits: int | None = None,
        error: Any = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        """The function `name` returns what `right` does, for each tuple of arguments."""
        if decimals is None and digits is None and error is None:
            digits = 4
        calls = [each if isinstance(each, tuple) else (each,) for each in (*inputs, *hidden)]
        precision = Precision(decimals, digits, error)
        self._receive(FunctionCheck(name, right, points, mistakes, precision, calls, len(hidden)))

    def choice(
        self,
        name: str,
        right: str,
        *,
        points: float,
        options: str = "abcd",
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        """The variable `name` holds the letter `right`."""
        self._receive(ChoiceCheck(name, right, points, mistakes, Precision(), options=options))
