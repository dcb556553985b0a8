"""Refuse a formula that is not a distribution, and name a time at which it fails."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from relkit.data.checks import Array, refuse_rows
from relkit.data.lifedata import LifeData
from relkit.errors import InputError
from relkit.estimation.contract import Life, Lookup, Params, Times
from relkit.estimation.quadrature import slices
from relkit.models.formula import HAZARD, Formula
from relkit.models.printed import TAIL, Printed

ADVICE = (
    "Check the formula against the paper. If it holds only between two times, add "
    "support = (low, high); if only for some values of a parameter, add "
    "domains = {'name': (low, high)}. A support cannot depend on the parameters.",
    "قارن الصيغة بما في البحث. إن كانت تصح بين زمنين فقط فحدّدهما في support، وإن كانت تصح لبعض "
    "قيم المعلمة فقط فحدّد مجالها في domains. ولا يجوز أن يعتمد مجال الزمن على المعلمات.",
)


def require_support(family: str, printed: Printed, data: LifeData) -> None:
    low, high = printed.support
    refuse_rows(
        (data.time >= high) | (data.failed & (data.time <= low) & (low > 0)),
        "time",
        data.time,
        f"the support of {family} is ({low:g}, {high:g}), and a lifetime must lie strictly inside "
        "it. Correct that row, change the unit of time, or choose another family.",
        f"مجال الزمن في {family} من {low:g} إلى {high:g}، ويجب أن يقع العمر بين هذين الحدين. "
        "صحّح هذا الصف، أو غيّر وحدة الزمن، أو اختر توزيعًا آخر.",
    )


def no_number(model: Life, target: str, t: Times, value: Array) -> InputError:
    at = "" if t is None else f"{np.broadcast_to(t, np.shape(value))[np.isnan(value)][0]:.6g}"
    name = type(model).__name__
    return InputError(
        f"The formula of {name} gives no {target}{at and ' at '}{at}: there it overflows, has "
        "lost all its digits to rounding, or is no probability. Stay nearer the lifetimes, declare "
        "the support, or write cumulative_hazard in a form with no 1 − F.",
        f"لا تعطي صيغة {name} قيمة {target}{at and ' عند '}{at}: فهي هناك تتجاوز أكبر عدد ممكن، أو "
        "تضيع أرقامها بالتقريب، أو لا تكون احتمالًا. ابقَ قريبًا من الأعمار، أو حدّد support، أو "
        "اكتب cumulative_hazard بصيغة لا طرح فيها من الواحد.",
    )


def _ladders(
    printed: Printed, model: Life, others: list[str], rungs: int
) -> Iterator[tuple[Array, Array]]:
    """Times and F, one line per model: over every unit of time, then where F really moves.

    Far in the tails any printed formula may go wrong by rounding, so F is NaN there.
    """
    x = 4 * np.sinh(np.linspace(-3.6, 3.61, rungs))
    x = x if printed.support[1] == np.inf else x * 0.4
    rung = np.arange(rungs)
    # A family's own inverse knows where its lifetimes begin.
    first_time = model.time_at(np.zeros(1)) if "time_at" in others else 0
    for _ in range(2):
        t = printed.time(x)
        cdf = np.where(t < first_time, 0, printed.cdf_as_typed(model.params, t))
        started = np.logical_or.accumulate(cdf < 0.5, -1)
        end = np.where(started & (np.abs(cdf - 1) < TAIL), rung, rungs - 1).min(-1, keepdims=True)
        top = np.where(started & (rung <= end), np.nan_to_num(cdf), -np.inf).argmax(-1)[:, None]
        begin = np.where((rung < top) & (np.abs(cdf) < TAIL), rung, 0).max(-1, keepdims=True)
        yield np.broadcast_to(t, cdf.shape), np.where((rung >= begin) & (rung <= end), cdf, np.nan)
        first, last = (
            np.take_along_axis(np.broadcast_to(x, cdf.shape), i, 1) for i in (begin, end)
        )
        x = first + (last - first) * rung / (rungs - 1)


def _goes_wrong(cdf: Array) -> Array:
    return (cdf < -TAIL) | (cdf > 1 + TAIL) | (cdf < np.fmax.accumulate(cdf, -1) - TAIL)


def _lines(model: Life) -> dict[str, Array]:
    values = np.broadcast_arrays(*model.params.values())
    return {name: v.reshape(-1, 1) for name, v in zip(model.params, values, strict=True)}


@np.errstate(all="ignore")
def faulty(printed: Printed, model: Life, others: list[str]) -> Array:
    """For each set of parameters, whether F falls or leaves [0, 1]."""
    lines = _lines(model)
    wrong = np.zeros(len(next(iter(lines.values()))), bool)
    for part in slices(len(wrong), 48):
        for _, cdf in _ladders(
            printed, model._of({k: v[part] for k, v in lines.items()}), others, 48
        ):
            wrong[part] |= _goes_wrong(cdf).any(-1)
    return wrong


@np.errstate(all="ignore")
def check(printed: Printed, model: Life, others: list[str]) -> None:
    """`others` are the further formulas that the class gives, which must agree with the first."""
    lines = _lines(model)
    size, i = len(next(iter(lines.values()))), 0
    if size > 1:
        some = np.unique(np.linspace(0, size - 1, min(size, 500)).astype(int))
        i = some[
            faulty(printed, model._of({k: v[some] for k, v in lines.items()}), others).argmax()
        ]
    if size:
        params: Params = {name: values[i, 0] for name, values in lines.items()}
        for t, english, arabic in _faults(printed, model._of(params), others):
            raise InputError(
                f"{model._of(params)} is not a distribution: at t = {t:.6g}, {english}. "
                + ADVICE[0],
                f"ليس {model._of(params)} توزيعًا احتماليًا: عند الزمن {t:.6g} {arabic}. {ADVICE[1]}",
            )


def _faults(printed: Printed, model: Life, others: list[str]) -> Iterator[tuple[float, str, str]]:
    params = _lines(model)
    ladders = [(t[0], cdf[0]) for t, cdf in _ladders(printed, model._of(params), others, 300)]
    for t, cdf in ladders:
        if (wrong := _goes_wrong(cdf)).any():
            i = wrong.argmax()
            if -TAIL <= cdf[i] <= 1 + TAIL:
                yield t[i], "its cdf falls", "تتناقص دالة التوزيع"
            side, side_ar = ("above 1", "أكبر من 1") if cdf[i] > 1 else ("below 0", "سالبة")
            yield t[i], f"its cdf is {side} ({cdf[i]:.7g})", f"تكون دالة التوزيع {side_ar}"
    yield from _gaps(printed, params, ladders[0][0])
    t, cdf = ladders[-1]
    t = t[(cdf > 0.01) & (cdf < 0.99)]
    if t.size:
        yield from _disagreements(printed, model, t[:: max(1, len(t) // 12)], others)


def _gaps(printed: Printed, params: Lookup, t: Array) -> Iterator[tuple[float, str, str]]:
    """F must run all the way from 0 to 1: at the support's ends, and where its numbers stop."""
    ends = printed.cdf_as_typed(params, np.array(printed.support))[0]
    # A cumulative hazard may start above 0, as that of a normal law does.
    for end, cdf, due in zip(printed.support, ends, (0, 1), strict=True):
        if end < np.inf and abs(cdf - due) > TAIL and (end > 0 or printed.formula.name != HAZARD):
            yield end, f"its cdf is {cdf:.6g}, not {due}", f"لا تبلغ دالة التوزيع {due}"
    # It may also level off, as when some units never fail; in a cdf that is a lost constant.
    if printed.support[1] == np.inf and printed.formula.name != HAZARD:
        far, farther = printed.cdf_as_typed(params, np.array([1e50, 1e100]))[0]
        if TAIL < far == farther < 1 - TAIL:
            level = t[np.argmax(printed.cdf_as_typed(params, t)[0] > far - TAIL)]
            yield level, f"its cdf levels off at {far:.6g}, below 1", "تثبت دالة التوزيع دون 1"
    missing = np.isnan(printed.cdf_as_typed(params, t)[0])
    if missing.all():
        yield t[len(t) // 2], "its formula gives no number", "لا تعطي الصيغة عددًا"
    for i in np.flatnonzero(np.diff(missing))[:4]:
        good, bad = (t[i + 1], t[i]) if missing[i] else (t[i], t[i + 1])
        for _ in range(5):
            between = np.linspace(good, bad, 200)
            cdf = printed.cdf_as_typed(params, between)[0]
            edge = max(1, int(np.isnan(cdf).argmax()))
            good, bad = between[edge - 1 : edge + 1]
        if 0.01 < cdf[edge - 1] < 0.99:
            yield bad, "its formula gives no number", "لا تعطي الصيغة عددًا"


def _disagreements(
    printed: Printed, model: Life, t: Array, others: list[str]
) -> Iterator[tuple[float, str, str]]:
    params, first = model.params, printed.formula.name
    before, cdf, after = printed.cdf_as_typed(params, t * [[1 - 1e-6], [1], [1 + 1e-6]])
    hazard, density = -np.log1p(-cdf), (after - before) / (2e-6 * t)
    due = {"cdf": cdf, "reliability": 1 - cdf, "pdf": density}
    due |= {"log_hazard": density / (1 - cdf), "time_at": t}
    for name in others:
        # Beside a cumulative hazard, a class may have a method of this name with other arguments.
        with suppress(*[TypeError] * (first == HAZARD and not printed.pdf)):
            given = Formula(type(model), name)(params, hazard if name == "time_at" else t)
            given = np.exp(given) if name == "log_hazard" else given
            for i in np.flatnonzero(
                np.abs(given - due[name]) > 1e-3 * due[name] + 1e-8 * due[name].max()
            )[:1]:
                yield (
                    t[i],
                    f"its {name} gives {given[i]:.6g} where its {first} implies {due[name][i]:.6g}",
                    f"تعطي {name} القيمة {given[i]:.6g} وتقتضي {first} القيمة {due[name][i]:.6g}",
                )
