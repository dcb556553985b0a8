"""Writing into a folder that belongs to the learner."""

from pathlib import Path

from relkit.errors import InputError


def check_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(
            f"{folder} is a file: give the name of a folder.",
            f"المسار {folder} ملف: أعطِ اسم مجلد.",
        )


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption or a full disk leaves no half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.relkit-partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
