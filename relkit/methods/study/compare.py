"""Run a simulation study in chunks, here or on any `concurrent.futures` executor."""

import pickle
import secrets
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor

import numpy as np
from numpy.typing import ArrayLike

from relkit.errors import ExtrapolationWarning, InputError, whole_number
from relkit.estimation.calls import explained
from relkit.estimation.contract import Model
from relkit.estimation.result import checked_level
from relkit.methods.study import design
from relkit.methods.study.estimators import Estimator, Trial
from relkit.methods.study.findings import UNDECIDED, Findings
from relkit.methods.study.results import Study
from relkit.methods.study.tally import Tally

Estimators = Mapping[str, Estimator]
Task = tuple[design.Cell, Estimators, int, int, int, float | None]
SECONDS_BEFORE_PROGRESS = 2.0


@explained
def compare(
    truth: Model | Sequence[Model],
    estimators: Estimators | Callable[..., Estimators],
    n: ArrayLike,
    *,
    r: design.Numbers = None,
    fraction: design.Numbers = None,
    stop: design.Numbers = None,
    t: design.Numbers = None,
    targets: design.Names = None,
    reps: int = 1000,
    seed: int | None = None,
    level: float | None = 0.95,
    executor: Executor | None = None,
    progress: bool = True,
) -> Study:
    """Put every estimator to the same simulated samples.

    truth: a model, or a list of models.
    estimators: {name: function of the data}, or a function of the true model that returns such
        a dict. An estimator returns a fit, a model, or a dict of targets.
    n: sample sizes. Tests end at failure `r` (paired with n), after a `fraction` of the units
        has failed, or at the time `stop`; by default every unit fails.
    t: a grid of times, or "order" for each sample's own failure times.
    targets: by default the parameters, and "reliability" when t is given.
    level: of the intervals whose coverage is counted. None skips them, which is faster.
    reps, seed: the number of replicates in each cell, and their seed.
    executor: a `concurrent.futures` executor, to share out the work.
    progress: whether a long run shows a bar.

    دراسة محاكاة تقارن بين المقدّرات على العينات نفسها، بالتحيز ومتوسط مربعات الخطأ ونسبة التغطية.

    >>> study = rk.compare(rk.Exponential(1), {"MLE": rk.Exponential.mle}, n=[10, 40], seed=1)
    >>> study.table.mse.round(2).tolist()
    [0.15, 0.03]
    """
    cells = design.cells(truth, n, r, fraction, stop, t, targets)
    reps = whole_number("reps", reps, least=2)
    seed = secrets.randbits(32) if seed is None else whole_number("seed", seed, least=0)
    level = None if level is None else checked_level(level)
    chosen = [_checked(estimators, cell.truth) for cell in cells]
    plan = [
        (i, chunk, size) for i, c in enumerate(cells) for chunk, size in enumerate(c.chunks(reps))
    ]
    tasks = [(cells[i], chosen[i], size, seed, chunk, level) for i, chunk, size in plan]
    parts = (
        (_run_chunk(*task) for task in tasks) if executor is None else _farm_out(executor, tasks)
    )
    tallies = [Tally() for _ in cells]
    # Sums are added in the plan's order, so the workers cannot change even the last digit.
    parts = _watched(parts, len(plan)) if progress else parts
    with warnings.catch_warnings():  # worker threads could leave their filter behind
        for part, (i, _, _) in zip(parts, plan, strict=True):
            tallies[i].add(part)
    findings = Findings(cells, [list(names) for names in chosen], tallies, reps, targets is None)
    return Study(findings, reps, seed, level)


def _checked(estimators: Estimators | Callable[..., Estimators], truth: Model) -> Estimators:
    try:
        named = estimators(truth) if callable(estimators) else estimators
    except InputError:
        named = None
    valid = isinstance(named, Mapping) and named and all(map(callable, named.values()))
    if not (valid and named) or not all(
        isinstance(name, str) and name != UNDECIDED for name in named
    ):
        raise InputError(
            "estimators must be a dict of names and functions, as in {'MLE': rk.Weibull.mle}.",
            "يجب أن يكون estimators قاموسًا من أسماء ودوال، مثل {'MLE': rk.Weibull.mle}.",
        )
    return dict(named)


def _run_chunk(
    cell: design.Cell, estimators: Estimators, size: int, seed: int, chunk: int, level: float | None
) -> Tally:
    data = cell.draw(size, seed, chunk)
    trial, tally, answers = Trial(cell.truth, data, cell.times(data[0]), level), Tally(), {}
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        for name, estimator in estimators.items():
            answers[name], tally.remarks[name] = trial.run(estimator)
        for target, t in trial.times.items():
            given = {name: answer[target] for name, answer in answers.items() if target in answer}
            tally.record(target, cell.truth._value(target, t), given, t is not None)
    return tally


def _farm_out(executor: Executor, tasks: list[Task]) -> Iterator[Tally]:
    # Plain pickle cannot send a lambda, or a class defined in a notebook, to another process.
    import cloudpickle

    if not hasattr(executor, "submit"):
        raise InputError(
            "executor must be a concurrent.futures executor, such as ProcessPoolExecutor(2).",
            "يجب أن يكون executor منفّذًا من concurrent.futures، مثل ProcessPoolExecutor(2).",
        )
    futures = [executor.submit(_run_packed, cloudpickle.dumps(task)) for task in tasks]
    try:
        yield from (future.result() for future in futures)
    finally:
        for future in futures:
            future.cancel()


def _run_packed(task: bytes) -> Tally:
    return _run_chunk(*pickle.loads(task))


def _watched(parts: Iterable[Tally], total: int) -> Iterator[Tally]:
    """Show a progress bar once the run has proved long."""
    started, remaining = time.monotonic(), iter(parts)
    for done, part in enumerate(remaining, 1):
        yield part
        if time.monotonic() - started > SECONDS_BEFORE_PROGRESS and done < total:
            from tqdm.auto import tqdm

            layout = "{percentage:3.0f}% |{bar}| {elapsed} + {remaining}"
            yield from tqdm(remaining, total=total, initial=done, leave=False, bar_format=layout)
