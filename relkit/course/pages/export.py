"""Write the lessons as pages with a table of contents."""

import re
from hashlib import sha256
from html import escape
from importlib.resources import files
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter
from tqdm import tqdm

from relkit.course.notebook.editions import edition
from relkit.course.notebook.running import run
from relkit.course.notebook.syllabus import reading_order
from relkit.course.pages.cells import cell_html, markdown_html, page_address, text_of
from relkit.course.pages.maths import font_face
from relkit.errors import InputError
from relkit.files.whole import check_folder, write_whole

Words = tuple[str, str]  # English and Arabic, as HTML

COURSE = ("Estimating reliability", "تقدير المعولية")
CONTENTS = ("Contents", "المحتويات")
PREVIOUS, NEXT = ("Previous", "السابق"), ("Next", "التالي")
ABOUT = (
    "This edition is for reading without a connection. Each slider appears as a still picture. "
    "To move the sliders and work the exercises, run <code>relkit start</code> on a computer.",
    "هذه نسخة للقراءة دون اتصال، تظهر فيها كل محاكاة تفاعلية صورةً ثابتة. "
    "لتحريك المنزلقات وحل التمارين شغِّل الأمر <code>relkit start</code> على حاسوب.",
)


def export(source: Path, folder: Path, language: str) -> Path:
    """Write the edition of the course in `source`, and return its first page."""
    names = reading_order(source / "lessons")
    targets = {name: folder / f"{name}.html" for name in ["index", *names]}
    check_folder(folder)
    for target in targets.values():
        _check_replaceable(target)

    pages, titles = {}, {}
    for name in tqdm(names, disable=None, leave=False, bar_format="{l_bar}{bar}| {n}/{total}"):
        path = source / "lessons" / f"{name}.ipynb"
        notebook = nbformat.reads(path.read_text("utf-8"), as_version=4)
        titles[name] = (_title(notebook, "en", name), _title(notebook, "ar", name))
        if language != "both":
            run(notebook, path, language)  # the stored pictures are labelled in both languages
        cells = edition(notebook, language).cells
        pages[name] = "\n".join(cell_html(cell, name, names) for cell in cells)

    for number, name in enumerate(names):
        links = [(other, PREVIOUS) for other in names[:number][-1:]] + [("index", CONTENTS)]
        links += [(other, NEXT) for other in names[number + 1 :][:1]]
        anchors = "".join(_link(other, name, words, language) for other, words in links)
        nav = f"<nav>{anchors}</nav>"
        pages[name] = f"{nav}\n<main>{pages[name]}</main>\n{nav}"
    items = "".join(f"<li>{_link(name, 'index', titles[name], language)}</li>" for name in names)
    pages["index"] = (
        f"<main><h1>{_in(language, COURSE)}</h1><p>{_in(language, ABOUT)}</p>"
        f'<ul class="contents">{items}</ul></main>'
    )
    plain, font = _style(), font_face("".join(pages.values()))
    for name, body in pages.items():
        style = plain + font if "<math" in body else plain
        _check_replaceable(targets[name])  # again, since running the lessons takes minutes
        write_whole(targets[name], _signed(_page(titles.get(name, COURSE), body, style, language)))
    return targets["index"]


def _title(notebook: NotebookNode, language: str, otherwise: str) -> str:
    for cell in edition(notebook, language).cells:
        if cell.cell_type == "markdown" and (heading := re.search(r"(?m)^# .*", cell.source)):
            return re.sub(r"</?h1>", "", markdown_html(heading[0])).strip()
    return escape(otherwise)


def _in(language: str, words: Words) -> str:
    sides = zip(("en", "ar"), ("ltr", "rtl"), words, strict=True)
    return "".join(
        f'<span class="line" lang="{side}" dir="{direction}">{text}</span>'
        for side, direction, text in sides
        if language in (side, "both")
    )


def _link(name: str, here: str, words: Words, language: str) -> str:
    return f'<a href="{page_address(name, here)}">{_in(language, words)}</a>'


def _style() -> str:
    light, dark = (
        "\n".join(HtmlFormatter(style=name).get_token_style_defs(".code"))
        for name in ("default", "github-dark")
    )
    colours = (
        f"@media not (prefers-color-scheme: dark) {{ {light} }}\n"
        f"@media (prefers-color-scheme: dark) {{ {dark} }}\n"
    )
    own = files("relkit.course.pages").joinpath("style.css").read_text("utf-8")
    return own + re.sub(r" /\*.*?\*/", "", colours)


def _page(title: Words, body: str, style: str, language: str) -> str:
    heading = {"en": title[0], "ar": title[1], "both": " | ".join(title)}[language]
    root = 'lang="ar" dir="rtl"' if language == "ar" else 'lang="en" dir="ltr"'
    return (
        f'<!DOCTYPE html>\n<html {root}>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(text_of(heading))}</title>\n<link rel="icon" href="data:,">\n'
        f"<style>\n{style}\n</style>\n</head>\n<body>\n{body}\n</body>\n</html>\n"
    )


def _signed(page: str) -> bytes:
    """A page ends with its own checksum, by which a later export knows it as untouched."""
    return f"{page}<!-- relkit format 1 {sha256(page.encode()).hexdigest()[:16]} -->".encode()


def _check_replaceable(target: Path) -> None:
    if target.exists():
        content = target.read_bytes()
        if content != _signed(content.decode(errors="replace").rpartition("<!-- relkit ")[0]):
            raise InputError(
                f"{target} is not a page that relkit wrote, or it was edited since, so it is left "
                "alone. Move it, or give another folder.",
                f"الملف {target} لم يكتبه relkit أو عُدِّل بعد كتابته، فتُرك كما هو. "
                "انقله، أو اختر مجلدًا آخر.",
            )
