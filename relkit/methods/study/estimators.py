"""Run any estimator on a batch: all at once if it can, otherwise one sample at a time."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array, numbers
from relkit.data.lifedata import LifeData
from relkit.errors import InputError
from relkit.estimation.calls import is_batched
from relkit.estimation.contract import Estimates, Model, Times
from relkit.estimation.result import BaseModel, Result
from relkit.methods.study.remarks import Remarks

#: Slips in the code itself, which would spoil every replicate alike. They stop the study.
BUGS = (NameError, TypeError, AttributeError, ImportError, SyntaxError)


class Answer(NamedTuple):
    """One target's estimates as (replicates, times), and their intervals as (2, …) if any."""

    value: Array
    interval: Array | None


Answers = dict[str, Answer]
Estimator = Callable[..., object]


class Trial:
    """One chunk of samples, put to each estimator in turn."""

    def __init__(
        self, truth: Model, data: tuple[LifeData, ...], times: dict[str, Times], level: float | None
    ) -> None:
        self.truth, self.data, self.times, self.level = truth, data, times, level
        self.reps, self._remarks = len(data[0]), Remarks()

    def run(self, estimator: Estimator) -> tuple[Answers, Remarks]:
        """The answers, NaN where a replicate failed, and what is to be said about them."""
        self._remarks = Remarks()
        answers = self._answers(estimator)
        self._remarks.count_the_rest(
            self.reps, {target: value for target, (value, _) in answers.items()}
        )
        return answers, self._remarks

    def _answers(self, estimator: Estimator) -> Answers:
        if is_batched(estimator):
            try:
                result = estimator(*self.data)
            except InputError:
                # One sample outside a family's support must not stop the others.
                if answers := self._one_by_one(estimator):
                    return answers
                raise
            return self._counted(result, self._read(result, None, self.level))
        try:
            result = estimator(*self.data)
            answers = self._read(result, None, self.level)
            if (isinstance(result, Result) and result._random) or self._agrees(estimator, answers):
                return self._counted(result, answers)
        except Exception:
            pass  # Written for one sample. A real error will come up again below.
        return self._one_by_one(estimator)

    def _counted(self, result: object, answers: Answers) -> Answers:
        for refusal, count in result._failures() if isinstance(result, Result) else []:
            self._remarks.count(refusal, count)
        return answers

    def _agrees(self, estimator: Estimator, batch: Answers) -> bool:
        """A one-sample function may run on a batch without error, and still mix its samples."""
        first = next(iter(batch.values())).value[:, 0]
        for i in {0, self.reps - 1, *np.argsort(first)[:: max(1, self.reps - 1)].tolist()}:
            try:
                alone = self._read(estimator(*(data[i] for data in self.data)), i, None)
            except InputError:
                if np.isnan(first[i]):
                    continue
                return False
            for target, (value, _) in batch.items():
                if not np.allclose(value[i], alone[target].value, 1e-6, 0, equal_nan=True):
                    return False
        return True

    def _one_by_one(self, estimator: Estimator) -> Answers:
        answers: Answers = {}
        for i, sample in enumerate(zip(*self.data, strict=True)):
            try:
                result = estimator(*sample)
            except BUGS:
                raise
            except Exception as error:
                self._remarks.raised(error)
                continue
            for target, (value, interval) in self._read(result, i, self.level).items():
                if target not in answers:
                    blank = np.full((3, self.reps, value.shape[1]), np.nan)
                    answers[target] = Answer(blank[0], None if interval is None else blank[1:])
                values, intervals = answers[target]
                values[i] = value[0]
                if interval is not None and intervals is not None:
                    intervals[:, i] = interval[:, 0]
        return answers

    def _read(self, result: object, replicate: int | None, level: float | None) -> Answers:
        """Take from a fit, a model, a dict or a number every target that it can answer."""
        if result is None:
            raise InputError(
                "An estimator returned nothing. End it with return; to give up on a sample, "
                "raise ValueError.",
                "لم يُعِد أحد المقدّرات شيئًا. اختمه بـ return، "
                "وللتخلي عن عينة استعمل raise ValueError.",
            )
        reps = self.reps if replicate is None else 1
        fitted = result._template if isinstance(result, Result) else result
        self._remarks.caution = self.truth._caution(fitted)
        given = {} if isinstance(result, Result | BaseModel) else self._named(result, reps)
        if given and set(self.truth.params) <= set(given):
            result = self.truth._with({name: given[name] for name in self.truth.params})
        answers = {}
        for target, t in self.times.items():
            t = t[replicate] if t is not None and t.ndim == 2 and replicate is not None else t
            source = self.truth._answerer(result, target)
            interval = None
            if target in given:
                value = given[target]
            elif isinstance(source, BaseModel) and target in source._targets():
                value = source._value(target, t)
            elif isinstance(source, Result) and target in source._template._targets():
                value, interval = _ask(source, target, t, level)
            else:
                continue
            width = 1 if t is None else np.shape(t)[-1]
            if np.size(value) != reps * width:
                raise InputError(
                    f"An estimator gave {np.size(value)} values for {target}, "
                    f"where {width} is due.",
                    f"أعطى أحد المقدّرات {np.size(value)} من القيم لـ {target}، والمطلوب {width}.",
                )
            answers[target] = Answer(
                np.reshape(value, (reps, width)),
                None if interval is None else interval.reshape(2, reps, -1),
            )
        if not answers:
            raise self._unreadable()
        return answers

    def _named(self, result: object, reps: int) -> dict[str, Array]:
        names = list(self.truth.params)
        if isinstance(result, Mapping):
            return {name: numbers(name, value) for name, value in result.items()}
        values = numbers("the estimator's result", result)
        in_order = len(names) > 1 and values.shape[:1] == (len(names),) and not self._one_curve()
        if in_order and (reps == 1 or isinstance(result, tuple)):
            return dict(zip(names, values, strict=True))
        if (
            len(names) == 1
            and values.size == reps
            and (len(self.times) > 1 or names[0] in self.times)
        ):
            return {names[0]: values}
        if len(self.times) == 1:
            return {next(iter(self.times)): values}
        raise self._unreadable()

    def _one_curve(self) -> bool:
        return len(self.times) == 1 and next(iter(self.times.values())) is not None

    def _unreadable(self) -> InputError:
        example = ", ".join(f"{name!r}: ..." for name in self.times)
        return InputError(
            "An estimator's result matches no target. Return a fit, a model, or a dict such as "
            f"{{{example}}}; a bare number needs targets=[one name].",
            "نتيجة أحد المقدّرات لا تطابق أي هدف. أعد تقديرًا أو نموذجًا أو قاموسًا مثل "
            f"{{{example}}}؛ والعدد المجرد يحتاج إلى هدف واحد في targets.",
        )


def _ask(result: Estimates, target: str, t: Times, level: float | None) -> Answer:
    value = result._estimate(target, t)
    if level and target not in result.known and result._has_interval(target):
        return Answer(value, result._interval(target, t, level, None))
    return Answer(value, None)
