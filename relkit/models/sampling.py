"""Simulated life tests, by the inverse transform."""

import numpy as np

from relkit.data.lifedata import LifeData
from relkit.errors import InputError, positive_number, whole_number
from relkit.estimation.contract import Life, Seed, unchecked_data
from relkit.estimation.fit import random_generator


@np.errstate(all="ignore")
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
