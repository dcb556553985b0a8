"""Find the files in a folder or zip. A zip is read in memory: its names are never paths."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from relkit.errors import InputError

MB = 10**6
LARGEST_FILE = 30 * MB
LARGEST_ARCHIVE = 1000 * MB  # unpacked, the archives inside it included
MOST_ENTRIES = 20_000
DEEPEST = 3
_CLUTTER = {"__macosx", ".ipynb_checkpoints", "__pycache__", ".git", ".venv", ".ds_store"}
_CLUTTER |= {"thumbs.db", "desktop.ini", ".relkit.json"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)


class File(NamedTuple):
    name: str
    content: bytes = b""
    status: str = ""


class _TooLarge(Exception):
    pass


def files(source: Path, skip: Path) -> Iterator[File]:
    """Every file under `source`, in the order of their names, but none from the folder `skip`."""
    if not source.exists():
        raise InputError(
            f"{source} does not exist. Give the folder or zip that holds the submissions.",
            f"المسار {source} غير موجود. أعطِ المجلد أو الملف المضغوط الذي فيه دفاتر الطلبة.",
        )
    if source.is_dir():
        for path in sorted(source.rglob("*")):
            name = os.fsencode(path.relative_to(source).as_posix()).decode(errors="replace")
            if path.is_file() and not path.is_relative_to(skip) and not _is_clutter(name):
                try:
                    yield from _from_disk(path, name)
                except _TooLarge:
                    yield File(name, status="too_large")
        return
    try:
        yield from _from_disk(source, source.name)
    except _TooLarge:
        raise InputError(
            f"{source.name} unpacks to more than {LARGEST_ARCHIVE // MB} MB or {MOST_ENTRIES} "
            "files. If you trust it, unpack it yourself and grade the folder.",
            f"يتجاوز {source.name} بعد فكّه {LARGEST_ARCHIVE // MB} ميغابايت أو {MOST_ENTRIES} "
            "ملف. إن كنت تثق به ففكّه بنفسك ثم صحّح المجلد.",
        ) from None


def _is_clutter(name: str) -> bool:
    return any(part in _CLUTTER or part.startswith("._") for part in name.lower().split("/"))


def _is_zip(name: str, start: bytes) -> bool:
    # Office documents are zips too, so another ending is believed.
    ending = Path(name).suffix.lower()
    return ending == ".zip" or (start == b"PK" and ending in ("", ".ipynb", ".bin"))


def _from_disk(path: Path, name: str) -> Iterator[File]:
    try:
        with path.open("rb") as stream:
            if _is_zip(name, stream.read(2)):
                yield from _from_zip(stream, name, [LARGEST_ARCHIVE, MOST_ENTRIES], 1)
            elif path.stat().st_size > LARGEST_FILE:
                yield File(name, status="too_large")
            else:
                yield File(name, path.read_bytes())
    except OSError:
        yield File(name, status="corrupt")


def _from_zip(stream: IO[bytes], name: str, allowance: list[int], depth: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(stream)
    except _DAMAGE:
        yield File(name, status="corrupt")
        return
    size, count = sum(entry.file_size for entry in archive.infolist()), len(archive.infolist())
    if size > allowance[0] or count > allowance[1] or depth > DEEPEST:
        raise _TooLarge
    allowance[:] = allowance[0] - size, allowance[1] - count
    code_page = _code_page(archive.infolist())
    named = [(f"{name}/{_entry_name(entry, code_page)}", entry) for entry in archive.infolist()]
    for inner, entry in sorted(named, key=lambda pair: pair[0]):
        if inner.endswith("/") or _is_clutter(inner):
            continue
        # Only these two methods can be unpacked a bounded piece at a time.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            yield File(inner, status="corrupt")
            continue
        try:
            if entry.file_size > LARGEST_FILE:
                raise _TooLarge
            with archive.open(entry) as packed:
                content = packed.read(entry.file_size + 1)
            if _is_zip(inner, content[:2]):
                yield from _from_zip(io.BytesIO(content), inner, allowance, depth + 1)
            else:
                yield File(inner, content)
        except _TooLarge:
            yield File(inner, status="too_large")
        except _DAMAGE:
            yield File(inner, status="corrupt")


def _unmarked(entry: zipfile.ZipInfo) -> bytes:
    """The bytes of a name whose encoding the zip does not state."""
    try:
        return b"" if entry.flag_bits & 0x800 else entry.filename.encode("cp437")
    except UnicodeEncodeError:
        return b""  # Python already took the name from the entry's Unicode field


def _code_page(entries: list[zipfile.ZipInfo]) -> str:
    """Arabic Windows has two. The right one gives the most Arabic letters, and the commonest."""
    names = b"".join(map(_unmarked, entries))

    def likeness(code_page: str) -> tuple[int, int]:
        text = names.decode(code_page, "replace")
        return sum("ء" <= letter <= "ي" for letter in text), sum(map(text.count, "اليمونهر"))

    return max(["cp720", "cp1256"], key=likeness)


def _entry_name(entry: zipfile.ZipInfo, code_page: str) -> str:
    try:
        name = _unmarked(entry).decode("utf-8") or entry.filename  # from macOS and Linux
    except UnicodeDecodeError:
        name = _unmarked(entry).decode(code_page, "replace")
    return name.replace("\\", "/")
