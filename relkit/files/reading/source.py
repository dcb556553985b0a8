"""The bytes of a path, an upload or a file object."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import IO, Protocol, cast

from relkit.errors import InputError
from relkit.files.reading.sheet import MAX_FILE_MB, ltr, too_large

MAX_BYTES = MAX_FILE_MB * 10**6


class UploadButton(Protocol):
    @property
    def value(self) -> Sequence[Mapping[str, object]]: ...


Upload = UploadButton | Mapping[str, object] | Sequence[Mapping[str, object]]
Source = str | PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | IO[str] | Upload


def content_of(source: Source) -> bytes:
    if isinstance(source, str | PathLike):
        content = _from_path(Path(source))
    elif hasattr(source, "read"):
        content = _from_file(cast("IO[bytes] | IO[str]", source))
    elif isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    else:
        content = _from_upload(getattr(source, "value", source))
    _check_bytes(len(content))
    return content


def _check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise too_large(f"{MAX_FILE_MB} MB", f"{MAX_FILE_MB} ميغابايت")


def _from_path(path: Path) -> bytes:
    try:
        path = path.expanduser()
        if path.is_file():
            _check_bytes(path.stat().st_size)
            return path.read_bytes()
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"Cannot open {path} ({error}). If it is open in Excel, close it and try again.",
            f"تعذّر فتح {ltr(f'{path} ({error})')}. إن كان مفتوحًا في Excel فأغلقه وأعد المحاولة.",
        ) from None
    example = r'r"C:\data\pumps.xlsx"'
    raise InputError(
        f"There is no file at {path.absolute()}. Check its name and its ending, or give the "
        f"whole path, as in {example}.",
        f"لا يوجد ملف في {ltr(str(path.absolute()))}. تحقق من اسمه وامتداده، أو اكتب مساره "
        f"كاملًا، مثل {ltr(example)}.",
    )


def _from_file(file: IO[bytes] | IO[str]) -> bytes:
    try:
        # A notebook cell is often run twice on the same object.
        if getattr(file, "seekable", bool)():
            file.seek(0)
        content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read this file object ({error}). Give the file's path instead.",
            f"تعذّرت القراءة من هذا الكائن {ltr(f'({error})')}. أعطِ مسار الملف بدلًا منه.",
        ) from None
    return content.encode("utf-8-sig") if isinstance(content, str) else bytes(content)


def _from_upload(value: object) -> bytes:
    files = [value] if isinstance(value, Mapping) else value
    if not isinstance(files, list | tuple) or not all(
        isinstance(file, Mapping) and "content" in file for file in files
    ):
        raise InputError(
            "Give a file's path, an upload button or an open file. "
            "For numbers that are already in Python, use rk.LifeData(time, failed).",
            "أعطِ مسار ملف أو زر رفع أو ملفًا مفتوحًا. أما الأعداد الموجودة في Python "
            f"فاستعمل لها {ltr('rk.LifeData(time, failed)')}.",
        )
    if not files:
        raise InputError(
            "Nothing has been uploaded yet. Press the upload button, choose a file, "
            "then run this cell again.",
            "لم يُرفع أي ملف بعد. اضغط زر الرفع واختر ملفًا، ثم شغّل هذه الخلية من جديد.",
        )
    if len(files) > 1:
        raise InputError(
            f"{len(files)} files were uploaded. Choose one, as in rk.read(upload.value[0]).",
            f"رُفع أكثر من ملف. اختر واحدًا، مثل {ltr('rk.read(upload.value[0])')}.",
        )
    return bytes(files[0]["content"])
