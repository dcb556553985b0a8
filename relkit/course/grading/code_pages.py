"""Warn of words that a spreadsheet's plain CSV has spoilt, since students will read them."""

import codecs

from relkit.course.grading import corrections, written
from relkit.course.grading.folder import MarksFolder


def warn(folder: MarksFolder) -> None:
    """Digits are the same in every code page, so marks are safe; a file does not name its page."""
    for name in (written.SHEET, corrections.SHEET):
        path = folder.path / name
        if path.is_file() and _may_be_spoilt(path.read_bytes()):
            folder.notice(
                f"{name} was not saved as CSV UTF-8, so its words were read as Windows-1256 "
                "(Arabic). Marks are not affected. Check its comments in the feedback; if they are "
                "garbled or show ???, retype them and save as CSV UTF-8 or xlsx.",
                f"لم يُحفظ {name} بصيغة CSV UTF-8، فقُرئت كلماته بالترميز العربي Windows-1256. "
                "لا يؤثر ذلك في الدرجات. راجع تعليقاته في صفحات النتائج، فإن ظهرت مشوّهة أو علامات "
                "استفهام فأعد كتابتها واحفظه بصيغة CSV UTF-8 أو xlsx.",
            )


def _may_be_spoilt(content: bytes) -> bool:
    if content.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return False
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return True
    # Excel writes a question mark for each letter that its code page lacks.
    return content.isascii() and b"???" in content
