"""A notebook's cells as HTML."""

import posixpath
import re
from collections.abc import Collection
from html import escape, unescape

import mistune
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from relkit.course.notebook.lesson_shape import is_folded
from relkit.course.notebook.rtl import CODE, DISPLAY_MATHS, FENCE, INLINE_MATHS
from relkit.course.pages.maths import to_mathml

_MATHS = re.compile(
    rf"{FENCE}|\\[$`]|{CODE}|(?P<display>{DISPLAY_MATHS})|(?P<inline>{INLINE_MATHS})", re.MULTILINE
)
_MARKDOWN = mistune.create_markdown(escape=False, plugins=["table", "strikethrough"])


def cell_html(cell: NotebookNode, lesson: str, lessons: Collection[str]) -> str:
    """One cell of `lesson`. `lessons` are the names of the notebooks that a link can lead to."""
    if cell.cell_type == "markdown":
        prose = re.sub(r"(?s)<h([1-6])>(.*?)</h\1>", _anchored, markdown_html(cell.source))
        links = r'(?s)<a href="([^"]*)"[^>]*>(.*?)</a>'
        prose = re.sub(links, lambda link: _link(link, lesson, lessons), prose)
        language = ' lang="en" dir="ltr"' if "en" in cell.metadata.get("tags", []) else ""
        return f'<div class="prose"{language}>{prose}</div>'
    if cell.cell_type != "code" or not cell.source.strip():
        return ""
    code = highlight(cell.source, PythonLexer(), HtmlFormatter(cssclass="code"))
    if is_folded(cell):
        purpose = escape(cell.source.partition("\n")[0].removeprefix("# "))
        code = f'<details class="folded"><summary dir="auto">{purpose}</summary>{code}</details>'
    outputs = (f'<div class="output">{_output_html(output)}</div>' for output in cell.outputs)
    return f'<div dir="ltr">{code}{"".join(outputs)}</div>'


def markdown_html(source: str) -> str:
    """As in JupyterLab, formulas are set aside first, so that `_`, `|` and `<` mean nothing."""
    formulas: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        if not (found["display"] or found["inline"]):
            return found[0]
        formulas.append(to_mathml(found[0].strip("$"), display=bool(found["display"])))
        return f"@@{len(formulas) - 1}@@"

    html = str(_MARKDOWN(_MATHS.sub(set_aside, source)))
    html = re.sub(r"(?s)<table>.*?</table>", r'<div class="wide">\g<0></div>', html)
    return re.sub(r"@@(\d+)@@", lambda held: formulas[int(held[1])], html)


def text_of(html: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", html))


def _anchored(heading: re.Match[str]) -> str:
    """Give a heading the id that JupyterLab gives it."""
    name = escape(text_of(heading[2]).replace(" ", "-"))
    return f'<h{heading[1]} id="{name}">{heading[2]}</h{heading[1]}>'


def _link(link: re.Match[str], here: str, lessons: Collection[str]) -> str:
    """Lead to a lesson's page; a link to a file that the edition lacks becomes plain words."""
    address, words = link[1], link[2]
    if re.match(r"#|\w+:", address):
        return link[0]
    if notebook := re.fullmatch(r"(.+)\.ipynb(#.*)?", address):
        path = posixpath.join("lessons", posixpath.dirname(here), notebook[1])
        lesson = posixpath.normpath(path).removeprefix("lessons/")
        if lesson in lessons:
            return f'<a href="{page_address(lesson, here)}{notebook[2] or ""}">{words}</a>'
    return words


def page_address(lesson: str, here: str) -> str:
    """The way to a lesson's page from the page `here`."""
    return escape(f"{'../' * here.count('/')}{lesson}.html")


def _output_html(output: NotebookNode) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        width = output.metadata.get("image/png", {}).get("width")
        size = f' width="{int(width)}"' if width else ""
        described = data.get("text/plain", "")
        alt = "" if described.startswith("<") else escape(described)
        return f'<img alt="{alt}"{size} src="data:image/png;base64,{data["image/png"].strip()}">'
    if "text/html" in data:
        return str(data["text/html"])
    if marked_up := data.get("text/markdown") or data.get("text/latex"):
        return markdown_html(marked_up)
    text = output.get("text") or data.get("text/plain") or "\n".join(output.get("traceback", []))
    warning = output.get("name") == "stderr" or output.output_type == "error"
    return ('<pre class="warning">' if warning else "<pre>") + f"{escape(text)}</pre>"
