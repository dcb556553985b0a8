"""Choosing the language, for good or for a while."""

from collections.abc import Iterator
from contextlib import contextmanager

from relkit.errors import InputError
from relkit.language import LANGUAGES, chosen, use


def set_language(language: str | None) -> None:
    """Choose the language of plots, tables and messages.

    language: "ar", "en" or "both". None returns to the course folder's own choice.

    تحدد لغة الرسوم والجداول والرسائل: العربية أو الإنجليزية أو اللغتين معًا.

    >>> rk.set_language("en")
    >>> rk.tr("mean life", "متوسط العمر")
    'mean life'
    """
    if language is not None and language not in LANGUAGES:
        raise InputError(
            f"language is {language!r}: use 'ar', 'en' or 'both'.",
            f"قيمة language هي {language!r}: استعمل 'ar' أو 'en' أو 'both'.",
        )
    use(language)


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    """Use another language for a while; None keeps the present one."""
    before = chosen()
    set_language(language or before)
    try:
        yield
    finally:
        use(before)
