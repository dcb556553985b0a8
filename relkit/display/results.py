"""What stands behind `relkit.door`. Each part loads on first use: a summary needs no matplotlib."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from relkit.data.lifedata import LifeData
from relkit.display.summaries import summary
from relkit.methods.ranking import Ranking
from relkit.methods.study.results import Study

if TYPE_CHECKING:
    from relkit.display.figures import Figure
    from relkit.display.tables import Table
    from relkit.estimation.result import Result

__all__ = ["plot", "save", "summary", "table", "wide_table"]


def plot(
    result: LifeData | Result | Ranking | Study, target: str | None = None, measure: str = "mse"
) -> Figure:
    from relkit.display import plots, study_plots

    if isinstance(result, Study):
        return study_plots.plot_study(result, target, measure)
    if isinstance(result, Ranking):
        return plots.plot_ranking(result)
    return plots.plot_data(result) if isinstance(result, LifeData) else plots.plot_result(result)


def table(content: object) -> Table:
    from relkit.display.tables import Table

    return Table(content, copy=False)


def wide_table(study: Study, target: str | None, measure: str) -> Table:
    from relkit.display import study_tables

    return study_tables.wide_table(study, target, measure)


def save(study: Study, path: str | Path, language: str | None, overwrite: bool) -> Path:
    from relkit.display import study_files

    return study_files.save(study, path, language, overwrite)
