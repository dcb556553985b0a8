"""A study laid out as papers print it: a row for each cell, a column for each estimator."""

from relkit.display.tables import Table
from relkit.display.vocabulary import pair
from relkit.errors import InputError, one_of
from relkit.methods.study.findings import Row
from relkit.methods.study.results import Study

MEASURES = ("mse", "bias", "coverage", "estimate")
MOST_CAUSES = 5


def targets_of(study: Study) -> list[str]:
    return list(dict.fromkeys(row["target"] for row in study.findings.rows))


def chosen_rows(study: Study, target: str | None, measure: str) -> list[Row]:
    """The rows of one target, each with `value` and `error` for the measure."""
    one_of("measure", measure, MEASURES)
    targets = [t for t in targets_of(study) if measure == "mse" or not t.startswith("imse_")]
    if not targets:
        raise InputError(
            "This study has no target left to show: every estimate was exact.",
            "لم يبقَ في هذه الدراسة هدف يُعرض: كل التقديرات مطابقة تمامًا.",
        )
    if target is None:
        target = next(
            t
            for t in ("imse_reliability", "reliability", "imse_hazard", targets[0])
            if t in targets
        )
    one_of("target", target, targets)
    error = "bias_se" if measure == "estimate" else f"{measure}_se"
    return [
        row | {"value": row[measure], "error": row[error]}
        for row in study.findings.rows
        if row["target"] == target
    ]


def heading(target: str, measure: str) -> tuple[str, str]:
    if target.startswith("imse_"):
        return pair(target)
    english, arabic = ("mean estimate", "متوسط التقدير") if measure == "estimate" else pair(measure)
    return f"{pair(target)[0]}: {english}", f"{pair(target)[1]}: {arabic}"


def wide_table(study: Study, target: str | None, measure: str) -> Table:
    rows = chosen_rows(study, target, measure)
    target = rows[0]["target"]
    keys = [*study.findings.design_columns, *(k for k in ("t", "i", "true") if k in rows[0])]
    if target in keys:
        keys.remove("true")
    any_failed = any(row["failed_fits"] for row in rows)
    lines: list[Row] = []
    winners = []
    for row in rows:
        name = row["estimator"]
        name = f"{name} " if name in (*keys, "winner") else name
        label = {key: row.get(key) for key in keys}
        if not lines or name in lines[-1] or not _same_place(lines[-1], label):
            lines.append(label)
            winners.append(row["winner"])
        lines[-1] |= {name: row["value"], f"{name}_se": row["error"]}
        if any_failed:
            lines[-1][f"{name}_failed"] = row["failed_fits"]
    table = Table(lines)
    if measure == "mse" and any(winners):
        table["winner"] = winners
    table.attrs = {
        "title": heading(str(target), measure),
        "note": _note(study, measure, any_failed),
    }
    return table


def _same_place(line: Row, label: Row) -> bool:
    return all(line[key] == value for key, value in label.items() if key != "true")


def _note(study: Study, measure: str, any_failed: bool) -> tuple[str, str]:
    notes = [
        (
            f"{study.reps} replicates, seed {study.seed}. ± is the Monte Carlo error.",
            f"عدد التكرارات {study.reps} والبذرة {study.seed}. "
            "في كل خانة القيمة وخطأ مونت كارلو، تفصل بينهما العلامة ±.",
        )
    ]
    if measure == "mse" and any(len(names) > 1 for names in study.findings.names):
        notes.append(
            (
                "A winner leads every rival by more than two errors of the paired difference.",
                "لا يُعدّ المقدّر أفضل إلا إذا تقدّم على كل منافس بأكثر من ضعف الخطأ المعياري "
                "للفرق بينهما على العينات نفسها.",
            )
        )
    if measure == "coverage" and study.level:
        notes.append(
            (f"The intervals aim at {study.level:g}.", f"التغطية المستهدفة {study.level:g}.")
        )
    if any_failed:
        notes.append(
            (
                "†k: k replicates had no estimate, and the figure is over the others.",
                "العدد الملاصق للعلامة † هو عدد التكرارات التي تعذّر فيها التقدير، "
                "والرقم محسوب من البقية.",
            )
        )
    for name, said in study.findings.remarks.items():
        label, label_ar = pair(name)
        for (cause, cause_ar), count in said.failures.most_common(MOST_CAUSES * any_failed):
            notes.append(
                (
                    f"{label}, {count} in all: {cause}.",
                    f"{label_ar}، في {count} من التكرارات: {cause_ar}.",
                )
            )
        if said.caution:
            notes.append((f"{label}: {said.caution[0]}", f"{label_ar}: {said.caution[1]}"))
    english, arabic = zip(*notes, strict=True)
    return " ".join(english), " ".join(arabic)
