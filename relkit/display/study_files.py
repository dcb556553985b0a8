"""Save a study for a thesis: CSV, LaTeX or Word."""

import io
import platform
import zipfile
from importlib.metadata import version
from pathlib import Path

import numpy as np

from relkit.display.report import Report
from relkit.display.study_tables import chosen_rows, targets_of, wide_table
from relkit.errors import InputError
from relkit.files.saving.latex import latex_document
from relkit.files.saving.sheets import csv_text
from relkit.files.saving.word import word_document
from relkit.language import split
from relkit.methods.study.findings import Row
from relkit.methods.study.results import Study
from relkit.preferences import speaking
from relkit.version import __version__

FIGURES = ("estimate", "bias", "bias_se", "mse", "mse_se", "coverage", "coverage_se", "failed_fits")


def save(study: Study, path: str | Path, language: str | None, overwrite: bool) -> Path:
    path = Path(path).expanduser()
    kind = path.suffix.lower()
    if kind not in (".csv", ".tex", ".docx"):
        raise InputError(
            f"Cannot tell the format of {path.name!r}. End the name in .csv, .tex or .docx.",
            f"تعذّر تحديد صيغة الملف {path.name!r}. اختم اسمه بـ csv أو tex أو docx بعد نقطة.",
        )
    with speaking(language):
        if kind == ".csv":
            content = _csv(study)
        else:
            content = (latex_document if kind == ".tex" else word_document)(
                _reports(study), _versions()
            )
    try:
        if path.exists() and not overwrite:
            if not _same(path.read_bytes(), content):
                raise InputError(
                    f"{path.name} exists and differs. Choose another name, or add overwrite=True.",
                    f"الملف {path.name} موجود ومحتواه مختلف. اختر اسمًا آخر، أو أضف overwrite=True.",
                )
        else:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"Cannot write {path} ({error.strerror}). Close it in Word or Excel, "
            "or choose another name.",
            f"تعذّرت كتابة {path} ({error.strerror}). أغلقه في Word أو Excel، أو اختر اسمًا آخر.",
        ) from error
    return path


def _same(old: bytes, new: bytes) -> bool:
    """A Word file is a zip, whose dates change on every save."""
    try:
        before, after = (
            zipfile.ZipFile(io.BytesIO(b)).read("word/document.xml") for b in (old, new)
        )
    except (zipfile.BadZipFile, KeyError):
        return old == new
    return before == after


def _versions() -> str:
    libraries = f"NumPy {version('numpy')}, SciPy {version('scipy')}"
    return f"relkit {__version__}, {libraries}, Python {platform.python_version()}"


def _reports(study: Study) -> list[Report]:
    reports = []
    for target in targets_of(study):
        measures = ["mse"]
        if not target.startswith("imse_"):
            covered = any(
                np.isfinite(row["value"]) for row in chosen_rows(study, target, "coverage")
            )
            measures += ["estimate", "bias", *["coverage"] * covered]
        reports += [
            wide_table(study, target, measure).report(most_rows=None) for measure in measures
        ]
    return reports


def _csv(study: Study) -> bytes:
    """A line for each cell, target and time; a group of columns for each estimator."""
    keys = [
        name for name in study.findings.columns if name not in (*FIGURES, "estimator", "winner")
    ]
    names = list(dict.fromkeys(row["estimator"] for row in study.findings.rows))
    lines: dict[str, Row] = {}
    for row in study.findings.rows:
        lines.setdefault(repr([row.get(key) for key in keys]), {})[row["estimator"]] = row
    groups = [f"{_name(name)} {figure}" for name in names for figure in FIGURES]
    sheet: list[list[object]] = [[*keys, *groups, "winner", "reps", "seed", "level", "versions"]]
    run = [study.reps, str(study.seed), study.level, _versions()]
    for rows in lines.values():
        first = next(iter(rows.values()))
        figures = [rows.get(name, {}).get(figure) for name in names for figure in FIGURES]
        sheet.append([*map(first.get, keys), *figures, _name(first["winner"]), *run])
    return csv_text(sheet).encode()


def _name(label: str) -> str:
    return " | ".join(words for _, words in split(label))
