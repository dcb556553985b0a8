"""The cells of a study (truth × sample size × censoring) and the targets judged in each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relkit.data.checks import Array, numbers
from relkit.data.lifedata import LifeData
from relkit.errors import InputError, positive_number, whole_number
from relkit.estimation.contract import Model, Times
from relkit.estimation.parameters import checked
from relkit.estimation.result import BaseModel

#: A chunk holds about this many lifetimes, so memory does not grow with the replicates.
LIFETIMES_PER_CHUNK = 100_000
MOST_REPLICATES_PER_CHUNK = 2000

Numbers = ArrayLike | None
Names = str | Sequence[str] | None


@dataclass(frozen=True)
class Cell:
    truth: Model
    n: int
    r: int | None
    stop: float | None
    targets: tuple[str, ...]
    #: A grid of times, "order" for each sample's own failure times, or None.
    t: Times | str

    def chunks(self, reps: int) -> list[int]:
        size = min(max(1, LIFETIMES_PER_CHUNK // self.n), MOST_REPLICATES_PER_CHUNK)
        return [min(size, reps - done) for done in range(0, reps, size)]

    def draw(self, reps: int, seed: int, chunk: int) -> tuple[LifeData, ...]:
        """Every cell draws on the same random numbers, so it never depends on its neighbours."""
        stream = np.random.SeedSequence(seed, spawn_key=(chunk,))
        data = self.truth.sample(self.n, r=self.r, stop=self.stop, reps=reps, seed=stream)
        return data if isinstance(data, tuple) else (data,)

    def times(self, data: LifeData) -> dict[str, Times]:
        """The times at which each target is judged; None for a parameter."""
        t = np.sort(data.time[:, : self.r]) if isinstance(self.t, str) else self.t
        return {name: t if self.is_curve(name) else None for name in self.targets}

    def is_curve(self, target: str) -> bool:
        return self.truth._targets()[target]

    def places(self, target: str) -> list[dict[str, float]]:
        """What labels each value of a target in the table."""
        if self.t is None or not self.is_curve(target):
            return [{}]
        if isinstance(self.t, str):
            return [{"i": i + 1} for i in range(self.r or self.n)]
        return [{"t": float(t)} for t in self.t]


def listed(name: str, values: Any) -> list[Any]:
    many = isinstance(values, list | tuple | range) or np.ndim(values) > 0
    if many and not len(values):
        raise InputError(f"{name} is empty: give a value.", f"القائمة {name} فارغة: أعطِ قيمة.")
    return list(values) if many else [values]


def cells(
    truth: Model | Sequence[Model],
    n: ArrayLike,
    r: Numbers,
    fraction: Numbers,
    stop: Numbers,
    t: Numbers,
    targets: Names,
) -> list[Cell]:
    models = listed("truth", truth)
    if not all(isinstance(model, BaseModel) for model in models):
        raise InputError(
            "truth must be a model with its values, such as rk.Weibull(2, 10), or a list of them.",
            "يجب أن يكون truth نموذجًا بقيم معلماته، مثل rk.Weibull(2, 10)، أو قائمة نماذج.",
        )
    if isinstance(t, str):
        if t != "order" or stop is not None or not all(hasattr(m, "cdf") for m in models):
            raise InputError(
                "t is a list of times, or 'order' for complete or Type-II samples of a "
                "distribution.",
                "المُدخل t قائمة أزمنة، أو 'order' لعينات تامة أو مراقبة من النوع الثاني "
                "من توزيع واحد.",
            )
    elif t is not None:
        t = numbers("t", listed("t", t)).ravel()
    plans = _plans(n, r, fraction, stop)
    return [
        Cell(model, *plan, _targets(model, targets, t), t) for model in models for plan in plans
    ]


def _plans(
    n: ArrayLike, r: Numbers, fraction: Numbers, stop: Numbers
) -> list[tuple[int, int | None, float | None]]:
    sizes = [whole_number("n", size) for size in listed("n", n)]
    if sum(option is not None for option in (r, fraction, stop)) > 1:
        raise InputError(
            "r, fraction and stop are three ways to end a test. Give one of them.",
            "المُدخلات r وfraction وstop ثلاث طرائق لإنهاء الاختبار. أعطِ واحدة منها.",
        )
    if stop is not None:
        return [
            (n, None, positive_number("stop", s)) for n, s in product(sizes, listed("stop", stop))
        ]
    if fraction is not None:
        shares = [
            float(checked("fraction", positive_number("fraction", f), "probability"))
            for f in listed("fraction", fraction)
        ]
        return [(n, max(1, ceil(round(n * f, 9))), None) for n, f in product(sizes, shares)]
    if r is None:
        return [(n, None, None) for n in sizes]
    failures = [whole_number("r", count) for count in listed("r", r)]
    if len(sizes) == 1 or len(failures) == 1:
        return [(n, r, None) for n, r in product(sizes, failures)]
    if len(sizes) != len(failures):
        raise InputError(
            "Lists n and r go in pairs, so they need one length. To cross them, use fraction.",
            "تُقرن القائمتان n وr عنصرًا بعنصر، فيجب أن يتساوى طولاهما. "
            "لكل التوافيق استعمل fraction=[...].",
        )
    return [(n, r, None) for n, r in zip(sizes, failures, strict=True)]


def _targets(model: Model, targets: Names, t: Array | str | None) -> tuple[str, ...]:
    offered = model._targets()
    if targets is None:
        judged = t is not None or offered.get("reliability") is False
        targets = [*model.params, *["reliability"] * judged]
    names = tuple(dict.fromkeys(listed("targets", targets)))
    for name in names:
        times = 0.0 if isinstance(t, str) else t
        model._checked_t(name, times if offered.get(name) else None)
    if t is not None and not any(offered[name] for name in names):
        raise InputError(
            "t is given, but no target depends on time. Leave t out, or add such a target.",
            "أُعطي t وليس بين الأهداف ما يعتمد على الزمن. احذف t، أو أضف هدفًا يعتمد عليه.",
        )
    return names
