"""The marks folder: finished results, so that a run resumes, and files that are safe to rewrite."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from relkit.errors import InputError
from relkit.files.saving.sheets import csv_text
from relkit.files.whole import write_whole

FORMAT = 2
INDEX = ".relkit-marks.json"


class MarksFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        #: What the lecturer should be told at the end, in English and in Arabic.
        self.notices: list[tuple[str, str]] = []
        index = _read_json(path / INDEX) or {}
        self.format: int = index.get("format", 0)
        if self.format > FORMAT:
            raise InputError(
                f"{path} was written by a newer relkit. Update relkit-course, or change --out.",
                f"كتب المجلدَ {path} إصدارٌ أحدث من relkit. حدّث relkit-course أو اختر مجلدًا آخر.",
            )
        self._digests: dict[str, str] = index.get("files", {})
        self._fresh: set[str] = set()

    def notice(self, english: str, arabic: str) -> None:
        if (english, arabic) not in self.notices:
            self.notices.append((english, arabic))

    def result(self, key: str) -> dict[str, Any] | None:
        stored = _read_json(self.path / ".results" / f"{key}.json")
        return stored if stored and stored.get("format") == FORMAT else None

    def keep_result(self, key: str, result: Mapping[str, object]) -> None:
        text = json.dumps({"format": FORMAT, **result})
        _replace(self.path / ".results" / f"{key}.json", text.encode())

    def replace(self, name: str, content: bytes) -> None:
        _replace(self.path / name, content)

    def write(self, name: str, text: str | bytes) -> None:
        """Replace a file of ours. One that someone has changed is kept under another name."""
        path = self.path / name
        content = text.encode(errors="replace") if isinstance(text, str) else text
        self._fresh.add(name)
        old = path.read_bytes() if path.exists() else None
        if old != content:
            if old is not None and _digest(old) != self._digests.get(name):
                names = (path.with_stem(f"{path.stem}.kept-{number}") for number in count(1))
                kept = next(each for each in names if not each.exists())
                _replace(kept, old)
                self.notice(
                    f"Your edited file is kept as {kept}", f"حُفظت نسختك المعدَّلة باسم {kept}"
                )
            _replace(path, content)
        self._digests[name] = _digest(content)

    def write_table(self, name: str, rows: Iterable[Sequence[object]]) -> None:
        self.write(name, csv_text(rows))

    def drop_old_feedback(self) -> None:
        """Remove our own pages whose work now stands under another name."""
        for path in (self.path / "feedback").glob("*.html"):
            name = f"feedback/{path.name}"
            if name not in self._fresh and self._digests.get(name) == _digest(path.read_bytes()):
                path.unlink()
                del self._digests[name]

    def save_index(self) -> None:
        index = {"format": FORMAT, "files": self._digests}
        _replace(self.path / INDEX, json.dumps(index, indent=1).encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _read_json(path: Path) -> dict[str, Any] | None:
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    return stored if isinstance(stored, dict) else None


def _replace(path: Path, content: bytes) -> None:
    try:
        write_whole(path, content)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). If it is open in Excel, close it. "
            "Then run the command again: finished submissions are not graded twice.",
            f"تعذّرت كتابة {path} ({error.strerror}). إن كان مفتوحًا في Excel فأغلقه، "
            "ثم أعد الأمر، ولن يُعاد تصحيح ما اكتمل.",
        ) from None
