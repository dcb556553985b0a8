"""What a study found: every figure with its Monte Carlo error."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from relkit.door import Shown, display
from relkit.language import message
from relkit.methods.study.findings import Findings

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(repr=False, eq=False)
class Study(Shown):
    """What `compare` returns: every figure in `table`, and why replicates failed in `failures`.

    نتائج دراسة المحاكاة، ومع كل رقم فيها خطأ مونت كارلو.

    >>> study = rk.compare(rk.Exponential(1), {"MLE": rk.Exponential.mle}, n=10, seed=1)
    >>> study.reps, study.failures
    (1000, {})
    """

    findings: Findings
    reps: int
    seed: int
    level: float | None

    @property
    def table(self) -> DataFrame:
        """A row for each cell, target, time and estimator, as a pandas DataFrame.

        The columns are the true parameters, n, r or stop, target, t or i, estimator, true,
        estimate, then bias, mse and coverage, each with its `_se`, then failed_fits and winner.
        For a curve, the target "imse_reliability" or "imse_hazard" has the IMSE under mse.
        """
        import pandas as pd

        columns: dict[str, object] = {}
        for name in self.findings.columns:
            values = [row.get(name, np.nan) for row in self.findings.rows]
            has_text = any(isinstance(value, str) for value in values)
            columns[name] = values if has_text else np.array(values)
            if name in ("r", "i") and np.isnan(values).any():
                columns[name] = pd.array(values, dtype="Int64")
        return display().table(columns)

    @property
    def errors(self) -> dict[str, str]:
        """The first error that each estimator raised on a replicate, if it raised any."""
        remarks = self.findings.remarks.items()
        return {name: message(*said.first_error) for name, said in remarks if said.first_error}

    @property
    def failures(self) -> dict[str, dict[str, int]]:
        """For each estimator that lost replicates, how many by each cause, over all the cells."""
        return {
            name: {message(*cause): count for cause, count in said.failures.most_common()}
            for name, said in self.findings.remarks.items()
            if said.failures
        }

    def summary(self, target: str | None = None, measure: str = "mse") -> DataFrame:
        """One target laid out as papers do: a column for each estimator, then the winner.

        `measure` is "mse", "bias", "coverage" or "estimate". The default target is the IMSE of
        the reliability if the study has it, a system's reliability, or else the first target.

        جدول المقارنة كما يُعرض في البحوث: عمود لكل مقدّر، ثم المقدّر الأفضل.

        >>> study = rk.compare(rk.Exponential(1), {"MLE": rk.Exponential.mle}, n=10, seed=1)
        >>> list(study.summary("rate", "bias").columns)
        ['rate', 'n', 'MLE', 'MLE_se']
        """
        return display().wide_table(self, target, measure)

    def plot(self, target: str | None = None, measure: str = "mse") -> Figure:
        """The `summary` of this `target` and `measure` as a picture, with bars of two errors.

        ترسم نتائج المقارنة، وحول كل قيمة شريط يمتد ضعف خطأ مونت كارلو.

        >>> study = rk.compare(rk.Exponential(1), {"MLE": rk.Exponential.mle}, n=[10, 40], seed=1)
        >>> study.plot("rate").axes[0].get_ylabel()
        'MSE'
        """
        return display().plot(self, target, measure)

    def save(
        self, path: str | Path, *, language: str | None = None, overwrite: bool = False
    ) -> Path:
        """Write the tables to `path`, a .csv, .tex or .docx file, with the seed and the versions.

        language: "ar", "en" or "both"; by default the learner's.
        overwrite: whether to replace a file that differs.

        تحفظ جداول الدراسة في ملف، ومعها البذرة وأرقام الإصدارات.

        >>> study = rk.compare(rk.Exponential(1), {"MLE": rk.Exponential.mle}, n=10, seed=1)
        >>> study.save("study.csv").name
        'study.csv'
        """
        return display().save(self, path, language, overwrite)
