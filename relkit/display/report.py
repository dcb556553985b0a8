"""Rounded cells under a title, drawn as HTML in a notebook and as plain text elsewhere."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import floor, isfinite, isnan, log10
from numbers import Integral, Real
from typing import Any

import numpy as np

from relkit.display.vocabulary import word
from relkit.errors import InputError
from relkit.language import as_html, get_language, language_span, split, tr

MISSING = "—"
FRAME = '<div dir="{}" style="text-align:center;width:100%">'
#: A call, a keyword argument or a name with a dot or an underscore, inside a sentence.
_CODE = re.compile(
    r"""(?a)(?<![\w&#;])[A-Za-z_][\w.]*(?:\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)"""
    r"""|=(?:'[^']*'|"[^"]*"|\[[^\]]*\]|\{[^}]*\}|\.\.\.|[\w.-]*\w)|[._]\w\w+)"""
)


def cell(value: Any, digits: int = 4) -> str:
    """Any value as short text. A tuple is an interval."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, bool | np.bool_):
        return tr("yes", "نعم") if value else tr("no", "لا")
    if isinstance(value, tuple | list):
        listed = ", ".join(cell(item, digits) for item in value)
        return f"[{listed}]" if isinstance(value, tuple) else listed
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return _number(float(value), digits)
    return MISSING if value is None or str(value) == "<NA>" else word(value)


def is_short(value: Any) -> bool:
    """A number that was typed or printed with few digits keeps them all."""
    if not isinstance(value, float) or not isfinite(value):
        return True
    return abs(float(f"{value:.7g}") - value) <= 1e-14 * abs(value)


def rounded(value: Any, digits: int) -> str:
    """Like `cell`, for a column in which short numbers should match the long ones."""
    if not isinstance(value, float) or not isfinite(value) or value.is_integer():
        return cell(value, digits)
    return _significant(value, digits)


def _number(value: float, digits: int) -> str:
    if not isfinite(value):
        return MISSING if isnan(value) else "∞" if value > 0 else "-∞"
    return f"{value + 0.0:.7g}" if is_short(value) else _significant(value, digits)


def _significant(value: float, digits: int) -> str:
    if 10 ** (digits - 1) <= abs(value) < 1e7:
        return f"{value:.0f}"
    return f"{value:#.{digits}g}".rstrip(".")


def with_error(value: float, error: float) -> str:
    """value ± error, both to the error's second digit."""
    if not (isfinite(value) and isfinite(error)) or error <= 1e-12 * abs(value):
        return cell(value)
    decimals = 1 - floor(log10(error))
    if not -5 < decimals < 9:
        return f"{value:.2e} ± {error:.1e}"
    return f"{value:.{max(decimals, 0)}f} ± {error:.{max(decimals, 0)}f}"


@dataclass
class Report:
    title: str = ""
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    #: Keeps the columns left to right in Arabic too, so that they follow a picture's panels.
    follows_panels: bool = False

    def html(self) -> str:
        def line(tag: str, cells: Sequence[str]) -> str:
            style = 'style="text-align:center;padding:0.3em 0.8em"'
            return (
                f"<tr>{''.join(f'<{tag} dir=ltr {style}>{as_html(c)}</{tag}>' for c in cells)}</tr>"
            )

        def paragraph(text: str, style: str) -> str:
            return f'<div style="margin:0.3em 0;line-height:1.5;{style}">{as_html(text)}</div>'

        parts = [paragraph(self.title, "font-weight:bold")] if self.title else []
        if self.rows:
            head = f"<thead>{line('th', self.header)}</thead>" if self.header else ""
            body = "".join(line("td", row) for row in self.rows)
            style = "margin:0.3em auto;font-size:1em;table-layout:auto"
            order = ' dir="ltr"' * self.follows_panels
            parts.append(f'<table{order} style="{style}">{head}<tbody>{body}</tbody></table>')
        parts += [paragraph(note, "font-size:0.93em") for note in self.notes]
        direction = "rtl" if get_language() == "ar" else "ltr"
        return f"{FRAME.format(direction)}{''.join(parts)}</div>"

    def text(self) -> str:
        grid = [[_plain(c) for c in row] for row in (self.header, *self.rows) if row]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in grid]
        return "\n".join(filter(None, [_plain(self.title), *lines, *map(_plain, self.notes)]))

    _repr_html_ = html

    def __repr__(self) -> str:
        return self.text()


@dataclass
class Refusal:
    """A refusal as a box to read: full size, each language on its own side, and code as code."""

    error: InputError

    def html(self) -> str:
        def marked(words: str) -> str:
            plain = map(escape, _CODE.split(words))
            code = [f'<code dir="ltr">{escape(part)}</code>' for part in _CODE.findall(words)]
            return "".join(a + b for a, b in zip(plain, [*code, ""], strict=True))

        sides = "".join(
            language_span(lang, marked(words)) if lang else marked(words)
            for lang, words in split(tr(*self.error.args))
        )
        style = "border:1px solid #d9730d;border-radius:4px;padding:6px 12px;line-height:1.8"
        return (
            f'<div style="{style};text-align:start;width:100%;box-sizing:border-box">{sides}</div>'
        )

    _repr_html_ = html

    def __repr__(self) -> str:
        return str(self.error)


def turned(html: str, language: str) -> str:
    """Stored reports, running in the direction of `language`."""
    return html.replace(FRAME.format("ltr"), FRAME.format("rtl" if language == "ar" else "ltr"))


def _plain(label: str) -> str:
    return re.sub("[\u2066\u2067\u2069]", "", label)


def show(values: Mapping[str, Any] | str | InputError, digits: int = 4) -> Report | Refusal:
    """A sentence, {label: value} or a refusal, readable in both languages where `print` is not.

    values: the sentence, the dict or the caught InputError. A tuple is shown as an interval.
    digits: how many significant digits a number keeps.

    تعرض جملة أو قيمًا مسمّاة أو رسالة رفض عرضًا سليمًا بالعربية والإنجليزية.

    >>> rk.show({"median": 16 / 3, "range": (4.1, 6.9)}, digits=3)
    median  5.33
    range   [4.1, 6.9]
    """
    if isinstance(values, InputError):
        return Refusal(values)
    if isinstance(values, str):
        return Report(notes=[values])
    return Report(rows=[[word(label), cell(value, digits)] for label, value in values.items()])
