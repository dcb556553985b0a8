"""The learner's own copy of the course, which is added to but never written over."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

import nbformat

from relkit.course.notebook.editions import for_jupyterlab
from relkit.errors import InputError
from relkit.files.whole import check_folder, write_whole
from relkit.language import LANGUAGES, SETTINGS_FILE

FORMAT = 1


@dataclass
class Copied:
    """What one run did, as paths inside the folder."""

    language: str
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    #: Files that the learner changed, so that another version or language was held back.
    other_version: list[str] = field(default_factory=list)
    other_language: list[str] = field(default_factory=list)


def copy_course(source: Path, folder: Path, language: str | None, solutions: bool) -> Copied:
    """Add what is missing, and renew the files that are still as they were handed out."""
    check_folder(folder)
    if folder.resolve() == source.resolve():
        raise InputError(
            f"{folder} holds the course's originals: give another folder for your own copy.",
            f"في المجلد {folder} أصول المقرر: اختر مجلدًا آخر لنسختك.",
        )
    settings = _read_settings(folder)
    handed_out = settings["files"]
    settings["language"] = language = language or settings["language"]
    copied = Copied(language)
    try:
        for name, content in _course_files(source, language):
            target, before = folder / name, handed_out.get(name, {})
            if name.startswith("solutions/") and not (solutions or (before and target.exists())):
                continue
            new = _digest(name, content)
            present = _digest(name, target.read_bytes()) if target.exists() else None
            if present not in (None, new, before.get("digest")):
                if before.get("digest") != new:
                    same_language = before.get("language", language) == language
                    (copied.other_version if same_language else copied.other_language).append(name)
                continue
            if present != new:
                write_whole(target, content)
                (copied.updated if present else copied.added).append(name)
            handed_out[name] = {"digest": new, "language": language}
    finally:
        write_whole(folder / SETTINGS_FILE, json.dumps(settings, indent=1).encode())
    return copied


def _read_settings(folder: Path) -> dict[str, Any]:
    """The folder's record. Without a readable one, every file there counts as the learner's."""
    try:
        settings = dict(json.loads((folder / SETTINGS_FILE).read_text("utf-8-sig")))
    except (FileNotFoundError, ValueError, TypeError):
        settings = {}
    if settings.setdefault("format", FORMAT) != FORMAT:
        raise InputError(
            f"{folder} was made by a newer relkit: upgrade relkit, or give another folder.",
            f"أُنشئ المجلد {folder} بإصدار أحدث من relkit: حدِّث relkit، أو اختر مجلدًا آخر.",
        )
    if settings.get("language") not in LANGUAGES:
        settings["language"] = "both"
    files = settings["files"] if isinstance(settings.get("files"), dict) else {}
    settings["files"] = {name: entry for name, entry in files.items() if isinstance(entry, dict)}
    return settings


def _course_files(source: Path, language: str) -> Iterator[tuple[str, bytes]]:
    for part in ("lessons", "exercises", "solutions"):
        for path in sorted((source / part).rglob("*")):
            name = path.relative_to(source).as_posix()
            if not path.is_file() or "/." in name or "__pycache__" in name:
                continue
            content = path.read_bytes()
            if path.suffix == ".ipynb":
                notebook = for_jupyterlab(nbformat.reads(content.decode(), as_version=4), language)
                content = f"{nbformat.writes(notebook)}\n".encode()
            yield name, content


def _digest(name: str, content: bytes) -> str:
    """Identifies a file's content, apart from what JupyterLab changes just by opening it."""
    if name.endswith(".ipynb"):
        try:
            cells = nbformat.v4.to_notebook(json.loads(content)).cells
            work = [{**cell, "metadata": cell.metadata.get("tags", [])} for cell in cells]
            content = json.dumps(work, sort_keys=True).encode()
        except (ValueError, AttributeError, TypeError, KeyError):
            pass  # a damaged notebook is still the learner's, and its bytes match nothing of ours
    return sha256(content).hexdigest()[:16]
