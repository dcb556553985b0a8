"""What a study says of an estimator besides its figures: why replicates failed, and cautions."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.estimation.contract import Words

#: Rows and measured values, which would make every replicate's message a cause of its own.
PARTICULARS = re.compile(r"\d*\.\d+(e[-+]\d+)?|\d+e[-+]\d+|(?<=row )\d+|(?<=الصف )\d+")


@dataclass
class Remarks:
    failures: Counter[Words] = field(default_factory=Counter)
    first_error: Words | None = None
    caution: Words | None = None

    def add(self, later: Remarks) -> None:
        self.failures += later.failures
        self.first_error = self.first_error or later.first_error
        self.caution = self.caution or later.caution

    def count(self, error: Exception, replicates: int = 1) -> None:
        english, arabic = (PARTICULARS.sub("…", text).split(". ")[0] for text in _words(error))
        self.failures[english.rstrip("."), arabic.rstrip(".")] += replicates

    def raised(self, error: Exception) -> None:
        self.first_error = self.first_error or _words(error)
        self.count(error)

    def count_the_rest(self, reps: int, values: dict[str, Array]) -> None:
        """Replicates that nothing refused, and yet have no number for some target."""
        lost = np.zeros(reps, bool)
        for target, value in values.items():
            if np.isfinite(value.sum()):
                continue
            lost |= ~np.isfinite(value).all(1)
            if (more := int(lost.sum()) - self.failures.total()) > 0:
                english = f"The estimate of {target} is infinite or undefined"
                self.failures[english, f"تقدير {target} غير منتهٍ أو غير معرّف"] += more


def _words(error: Exception) -> Words:
    text = f"{type(error).__name__}: {error}"
    return (error.english, error.arabic) if isinstance(error, InputError) else (text, text)
