"""A study's figures with their Monte Carlo errors."""

import numpy as np

from relkit.display.figures import Figure, Panel, new_figure
from relkit.display.report import cell
from relkit.display.study_tables import chosen_rows, heading
from relkit.display.vocabulary import pair, word
from relkit.language import tr
from relkit.methods.study.findings import Row
from relkit.methods.study.results import Study

MARKERS = "osD^vP"


def plot_study(study: Study, target: str | None, measure: str) -> Figure:
    """Along time for a curve, otherwise along n; a panel for each value of whatever else varies."""
    rows = chosen_rows(study, target, measure)
    varying = [
        k
        for k in (*study.findings.design_columns, "t", "i")
        if len({row.get(k) for row in rows}) > 1
    ]
    numeric = [k for k in varying if all(isinstance(row.get(k), int | float) for row in rows)]
    across = next(
        k for k in ("t", "i", "n", *reversed(numeric), "estimator") if k in (*numeric, "estimator")
    )
    splitting = [k for k in varying if k != across]
    if (
        across == "n"
        and "r" in splitting
        and len({(row["n"], row["r"]) for row in rows}) == len({row["n"] for row in rows})
    ):
        splitting.remove("r")
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(_title(row, splitting), []).append(row)
    positive = measure == "mse" and all(row["value"] > 0 for row in rows) and across != "estimator"
    y = "IMSE" if rows[0]["target"].startswith("imse_") else measure
    x = {
        "n": tr("sample size n", "حجم العينة n"),
        "i": tr("failure number", "رقم الفشل"),
        "t": "time",
    }
    figure, axes = new_figure(
        [Panel(x.get(across, across), y, title=title, log="y" * positive) for title in groups]
    )
    names = list(dict.fromkeys(row["estimator"] for row in rows))
    for ax, group in zip(axes, groups.values(), strict=True):
        for i, name in enumerate(names):
            own = [row for row in group if row["estimator"] == name]
            places = [i] * len(own) if across == "estimator" else [row[across] for row in own]
            values, errors = (np.array([row[k] for row in own]) for k in ("value", "error"))
            label = word(name) if ax is axes[-1] else None
            ax.errorbar(
                places, values, 2 * errors, marker=MARKERS[i % 6], ms=4, capsize=3, label=label
            )
        if across == "estimator":
            ax.set(xticks=[], xlim=(-1, len(names)))
        aim = {"bias": 0, "coverage": study.level}.get(measure)
        if aim is not None:
            ax.axhline(aim, color="black", lw=1, ls="--")
    figure.suptitle(tr(*heading(rows[0]["target"], measure)), fontsize=11)
    return figure


def _title(row: Row, keys: list[str]) -> str:
    values = [(pair(key), cell(row.get(key))) for key in keys]
    english = ", ".join(f"{name} = {value}" for (name, _), value in values)
    arabic = "، ".join(f"{name} = {value}" for (_, name), value in values)
    return english if all(a == b for (a, b), _ in values) else tr(english, arabic)
