"""The parametric bootstrap: repeat the test on the fitted model, censored as the real one was."""

import warnings
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relkit.data.checks import Array
from relkit.data.kaplan_meier import kaplan_meier
from relkit.data.lifedata import LifeData
from relkit.errors import InputError, LostReplicatesWarning, whole_number
from relkit.estimation.contract import Life, Model, unchecked_data

LIFETIMES_AT_ONCE = 200_000
MOST_LIFETIMES = 200_000_000


class GoodnessOfFit(NamedTuple):
    """`failed` counts the simulated samples that had no estimate; they are not redrawn."""

    statistic: float
    p_value: float
    p_value_se: float
    reps: int
    failed: int


def batch_sizes(reps: int, n: int) -> Iterator[int]:
    """Split the replicates so that memory stays small."""
    reps = whole_number("reps", reps, least=2)
    if reps * n > MOST_LIFETIMES:
        raise InputError(
            f"{reps} replicates of {n} units are over {MOST_LIFETIMES:,} lifetimes. Lower reps.",
            f"{reps} تكرارًا من {n} وحدة تتجاوز {MOST_LIFETIMES:,} عمر. قلّل reps.",
        )
    size = max(1, LIFETIMES_AT_ONCE // n)
    return (min(size, reps - done) for done in range(0, reps, size))


def warn_of_failures(failed: Array) -> None:
    if failed.any():
        warning = LostReplicatesWarning(
            f"{failed.sum()} of {len(failed)} bootstrap samples had no estimate; the interval "
            "rests on the others. With so few failures, prefer method='likelihood'.",
            f"لم يوجد تقدير في {failed.sum()} من {len(failed)} عينة بوتستراب، فبُنيت الفترة على "
            "البقية. مع هذا العدد القليل من حالات الفشل يُفضَّل method='likelihood'.",
        )
        warnings.warn(warning, stacklevel=4)


def repeat_test(model: Life, data: LifeData, reps: int, rng: np.random.Generator) -> LifeData:
    """New samples from `model` under the censoring that `data` shows."""
    if data.censoring in ("complete", "type2"):
        return model.sample(data.n, r=data.r, reps=reps, seed=rng)
    life = model.sample(data.n, reps=reps, seed=rng).time
    leave = _leaving_times(data, reps, rng)
    return unchecked_data(np.minimum(life, leave), life <= leave)


def _leaving_times(data: LifeData, reps: int, rng: np.random.Generator) -> Array:
    """When each unit would have left the test, had it not failed.

    A survivor keeps its own time. A failed unit draws a later one from the Kaplan–Meier curve
    of the censoring times (Davison and Hinkley's conditional bootstrap).
    """
    time, failed = np.repeat(data.time, data.count), np.repeat(data.failed, data.count)
    leaving = kaplan_meier(data.time, ~data.failed, data.count)
    staying = np.append(1.0, leaving.estimate)[np.searchsorted(leaving.time, time)]
    drawn = staying * rng.random((reps, len(time)))
    later = np.append(leaving.time, np.inf)[np.searchsorted(-leaving.estimate, -drawn)]
    return np.where(failed, later, time)


def distance_from_kaplan_meier(model: Model, data: LifeData) -> Array:
    """Cramér–von Mises: n ∫ (Kaplan–Meier − model)² dF, as far as the data reach."""
    count = np.atleast_2d(data.count)[0]
    time, failed = (np.repeat(np.atleast_2d(a), count, axis=1) for a in (data.time, data.failed))
    order = np.lexsort((~failed, time))
    time, failed = np.take_along_axis(time, order, 1), np.take_along_axis(failed, order, 1)
    n = time.shape[1]
    after = 1 - np.cumprod(1 - failed / np.arange(n, 0, -1), axis=1)
    # A test with no survivor reaches to infinity, where the model's F is 1.
    end = np.where(after[:, -1:] == 1, np.inf, time[:, -1:])
    edges = 1 - model._value("reliability", np.hstack([np.zeros_like(end), time, end]))
    steps = np.hstack([np.zeros_like(end), after])
    return n * ((edges[:, 1:] - steps) ** 3 - (edges[:, :-1] - steps) ** 3).sum(1) / 3
