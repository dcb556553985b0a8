"""The parts of a page that reads offline. Whatever a student wrote goes through `escape`."""

import re
from collections.abc import Iterable, Sequence
from html import escape

from relkit.course.notebook.rtl import DISPLAY_MATHS, INLINE_MATHS, from_rtl
from relkit.course.pages.cells import markdown_html
from relkit.course.pages.maths import font_face, to_mathml

_FORMULA = re.compile(rf"\\\$|(?P<display>{DISPLAY_MATHS})|(?P<inline>{INLINE_MATHS})")
LONGEST_FORMULA = 500
LONGEST_TEXT = 20_000
_STYLE = """
:root {color-scheme: light dark}
body {font: 16px/1.7 system-ui, sans-serif; max-width: 60em; margin: 0 auto; padding: 1em}
h1, h2, h3 {line-height: 1.4; margin-bottom: .4em}
section {border-top: 1px solid #8886; margin-top: 1em}
.words {display: flex; flex-wrap: wrap; gap: 0 1.5em}
.words > * {flex: 1 1 auto; text-align: start}
.prose > * {flex: 1 1 20em; min-width: 0}
.prose h2, .prose h3 {font-size: 1.1em}
.typed, pre {background: #8882; border-radius: 4px; padding: .5em .8em; margin: .4em 0;
  white-space: pre-wrap; overflow-wrap: anywhere; unicode-bidi: plaintext; text-align: start}
.formula {display: block; overflow-x: auto}
pre, code, math {direction: ltr; unicode-bidi: isolate}
math {font-family: "Course Math", "STIX Two Math", "Cambria Math", math}
.right {color: #2e9e5b} .wrong {color: #d9730d} .blank {color: #888}
.scroll {overflow-x: auto}
table {border-collapse: collapse; width: 100%}
th div {width: fit-content}
th, td {border-bottom: 1px solid #8886; padding: .3em .6em; text-align: start; vertical-align: top}
"""


class Page:
    def __init__(self, language: str) -> None:
        self.languages = ["en", "ar"] if language == "both" else [language]
        self.parts: list[str] = []

    def _sides(self, english: str, arabic: str, style: str) -> str:
        texts = {"en": ("ltr", english), "ar": ("rtl", arabic)}
        sides = (f'<div lang="{x}" dir="{texts[x][0]}">{texts[x][1]}</div>' for x in self.languages)
        return f'<div class="{style}">{"".join(sides)}</div>'

    def words(self, english: str, arabic: str, before: str = "") -> str:
        """Plain text in the page's languages, each after the HTML `before`."""
        if english == arabic:
            return f'<div dir="auto">{before}{escape(english)}</div>'
        return self._sides(before + escape(english), before + escape(arabic), "words")

    def prose(self, texts: dict[str, str]) -> str:
        """The lecturer's own Markdown, never a student's."""
        english, arabic = texts.get("en", texts.get("ar", "")), texts.get("ar", texts.get("en", ""))
        return self._sides(_rendered(english), _rendered(arabic), "words prose")

    def add(self, *html: str) -> None:
        self.parts += html

    def heading(self, level: int, english: str, arabic: str) -> None:
        self.add(f"<h{level}>{self.words(english, arabic)}</h{level}>")

    def table(self, headings: Sequence[tuple[str, str]], rows: Iterable[Sequence[str]]) -> None:
        """The cells are HTML already."""
        head = "".join(f"<th>{self._sides(*heading, '')}</th>" for heading in headings)
        body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>\n" for row in rows)
        self.add(f'<div class="scroll"><table><tr>{head}</tr>\n{body}</table></div>')

    def html(self, title: str, with_font: bool = False) -> str:
        body = "\n".join(self.parts)
        style = _STYLE + (font_face(body) if with_font else "")
        language = self.languages[0]
        direction = "rtl" if language == "ar" else "ltr"
        return (
            f'<!doctype html>\n<html lang="{language}" dir="{direction}">'
            '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; style-src 'unsafe-inline'; font-src data:\">"
            f"<title>{escape(title)}</title><style>{style}</style>\n{body}"
        )


def text(value: object) -> str:
    """A name, an ID or a file name, which keeps its own direction."""
    return f"<bdi>{escape(str(value))}</bdi>"


def typed(value: str) -> str:
    """Words exactly as they were typed, but with their formulas drawn."""
    parts, position = [], 0
    for found in _FORMULA.finditer(value[:LONGEST_TEXT]):
        if found.lastgroup and len(found[0]) <= LONGEST_FORMULA:
            formula = to_mathml(found[0].strip("$"), display=bool(found["display"]))
            parts += [escape(value[position : found.start()]), formula]
            position = found.end()
    return f'<div class="typed">{"".join(parts)}{escape(value[position:])}</div>'


def score(mark: float | None, out_of: float | None) -> str:
    if out_of is None:
        return "—"
    return f'<bdi dir="ltr">{"…" if mark is None else f"{mark:g}"}&nbsp;/&nbsp;{out_of:g}</bdi>'


def _rendered(markdown: str) -> str:
    return markdown_html(from_rtl(markdown))
