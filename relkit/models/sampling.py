"""Simulated life tests, by the inverse transform."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

import numpy as np

from relkit.data.lifedata import LifeData
from relkit.errors import InputError, positive_number, whole_number
from relkit.estimation.contract import Life, Seed, unchecked_data
from relkit.estimation.fit import random_generator

#: 8 GB of numbers.
MOST_NUMBERS = 1_000_000_000


@contextmanager
def room_for(count: int, arguments: str) -> Iterator[None]:
    """Refuse to draw more numbers than memory holds."""
    refusal = InputError(
        f"That is {count:,} numbers at once: over the limit of {MOST_NUMBERS:,}, or over this "
        f"computer's memory. Lower {arguments}, or use rk.compare, which draws a part at a time.",
        f"عدد القيم المطلوبة دفعة واحدة {count:,}، وهو يتجاوز الحد {MOST_NUMBERS:,} أو ذاكرة هذا "
        f"الحاسوب. قلّل {arguments}، أو استعمل rk.compare فهي تسحب العينات على دفعات.",
    )
    if count > MOST_NUMBERS:
        raise refusal
    try:
        yield
    except MemoryError:
        raise refusal from None


def run_test(
    model: Life, n: int, r: int | None, stop: float | None, reps: int | None, seed: Seed
) -> LifeData:
    """The same seed gives the same units, however the test is stopped."""
    n = whole_number("n", n)
    size = (n,) if reps is None else (whole_number("reps", reps), n)
    if any(np.ndim(value) for value in model.params.values()):
        raise InputError(
            "To draw a sample, each parameter must be one number. Loop over the values.",
            "لسحب عينة يجب أن تكون كل معلمة عددًا واحدًا. كرّر السحب لكل قيمة.",
        )
    if r is not None and (stop is not None or whole_number("r", r) > n):
        raise InputError(
            f"r is {r}: it is the failure that ends the test, so keep it at most n = {n} "
            "and give no stop with it.",
            f"قيمة r هي {r}: وهي رقم الفشل الذي يُنهي الاختبار، "
            f"فلا تتجاوز n = {n} ولا تُعطى مع stop.",
        )
    with room_for(prod(size), "n, reps"):
        return _draw(model, size, r, stop, seed)


@np.errstate(all="ignore")
def _draw(
    model: Life, size: tuple[int, ...], r: int | None, stop: float | None, seed: Seed
) -> LifeData:
    n = size[-1]
    # H(T) = −ln(1 − U) is a standard exponential variable, whatever the distribution.
    hazard = random_generator(seed).standard_exponential(size)
    if r is not None:
        r = int(r)
        hazard.sort()
        hazard[..., :r] = model.time_at(hazard[..., :r])
        hazard[..., r:] = hazard[..., r - 1 : r]
        time, failed = hazard, np.arange(n) < r
    else:
        time, failed = model.time_at(hazard), np.ones(n, bool)
    if stop is not None:
        stop = positive_number("stop", stop)
        time, failed = np.minimum(time, stop), time <= stop
    if not np.isfinite(time).all():
        raise InputError(
            f"{model} gives lifetimes that are not finite. Check its parameters, and that its "
            "cumulative hazard starts at 0 and grows without bound.",
            f"يعطي {model} أعمارًا غير منتهية. راجع معلماته، وتأكد أن مخاطرته التراكمية تبدأ من 0 "
            "وتتزايد بلا حد.",
        )
    return unchecked_data(time, failed)
