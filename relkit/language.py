"""The language of plots, tables and messages: Arabic, English or both."""

import json
import os
import re
from functools import cache
from html import escape
from pathlib import Path

LANGUAGES = ("ar", "en", "both")
SETTINGS_FILE = ".relkit.json"

# Unicode isolates keep a run of text in its own direction, whatever surrounds it.
LTR, RTL, END = "\u2066", "\u2067", "\u2069"
BETWEEN = f" | {RTL}"
ARABIC_LETTER = re.compile("[\u0600-\u06ff]")
_NEGATIVE_NUMBER = re.compile(rf"(?<![\w{LTR})])[-−]\d+(?:\.\d+)?(?:e[-+]?\d+)?")

_chosen: str | None = None


def use(language: str | None) -> None:
    """Unchecked; `relkit.preferences` checks what a user chooses."""
    global _chosen
    _chosen = language
    _folder_language.cache_clear()


def chosen() -> str | None:
    return _chosen


def get_language() -> str:
    """The first of: `set_language`, RELKIT_LANG, the course folder's setting, "both"."""
    choice = _chosen or os.environ.get("RELKIT_LANG")
    return choice if choice in LANGUAGES else _folder_language(Path.cwd())


@cache
def _folder_language(folder: Path) -> str:
    for place in (folder, *folder.parents):
        try:
            language = json.loads((place / SETTINGS_FILE).read_text("utf-8-sig"))["language"]
        except (OSError, ValueError, KeyError, TypeError):
            continue
        if language in LANGUAGES:
            return str(language)
    return "both"


def tr(english: str, arabic: str) -> str:
    """A label in the learner's language, ready for a plot, a slider or a table.

    english, arabic: the same words in each language. With both languages shown, both appear.

    تعطي العنوان بلغة المتعلم، جاهزًا لرسم أو منزلق أو جدول.

    >>> rk.set_language("en")
    >>> rk.tr("hours", "ساعة")
    'hours'
    """
    language = get_language()
    if language == "en" or english == arabic:
        return english
    return _isolated(arabic) if language == "ar" else f"{english} | {_isolated(arabic)}"


def directed(label: str) -> str:
    """In the Arabic edition, a plain Arabic label marked as `tr` marks one."""
    if RTL in label or not ARABIC_LETTER.search(label) or get_language() != "ar":
        return label
    return "\n".join(map(_isolated, label.split("\n")))


def _isolated(arabic: str) -> str:
    return RTL + _NEGATIVE_NUMBER.sub(rf"{LTR}\g<0>{END}", arabic) + END


def message(english: str, arabic: str) -> str:
    """A sentence for a terminal or an error: plain text, one line per language."""
    both = english if english == arabic else f"{english}\n{arabic}"
    return {"en": english, "ar": arabic, "both": both}[get_language()]


def two_lines(label: str) -> str:
    """Put the two languages of a `tr` label one above the other."""
    return label.replace(BETWEEN, f"\n{RTL}")


def split(label: str) -> list[tuple[str, str]]:
    """A `tr` label as (language, words) pairs. Any other text has the language ""."""
    if not label.endswith(END) or not (BETWEEN in label or label.startswith(RTL)):
        return [("", label)]
    english, _, arabic = label[:-1].partition(BETWEEN if BETWEEN in label else RTL)
    return [(lang, words) for lang, words in (("en", english), ("ar", arabic)) if words]


def as_html(label: object) -> str:
    """Escape any text; each language of a `tr` label gets its own span and direction."""
    return "".join(
        language_span(lang, escape(words)) if lang else escape(directed(words))
        for lang, words in split(str(label))
    )


def language_span(lang: str, html: str) -> str:
    """One language's line. An edition finds the other language in stored outputs by this form."""
    direction = "rtl" if lang == "ar" else "ltr"
    return f'<span lang="{lang}" dir="{direction}" style="display:block">{html}</span>'
