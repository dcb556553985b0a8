"""Tables as a Word document, right to left in Arabic."""

import io
import re
from collections.abc import Sequence
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.table import WD_TABLE_ALIGNMENT, WD_TABLE_DIRECTION
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from relkit.files.saving import Worded
from relkit.language import ARABIC_LETTER, get_language, split

FONT = "Times New Roman"
# Word draws Unicode isolates as boxes, and XML forbids control characters.
UNWRITABLE = re.compile("[\u2066-\u2069\x00-\x08\x0b-\x1f]")


def word_document(reports: Sequence[Worded], versions: str) -> bytes:
    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    if max(len(report.header) for report in reports) > 8:
        section.orientation = WD_ORIENT.LANDSCAPE
        section.page_width, section.page_height = Mm(297), Mm(210)
    section.left_margin = section.right_margin = Mm(20)
    width = section.page_width - 2 * Mm(20)
    for number, report in enumerate(reports, 1):
        for language, words in split(report.title):
            label = f"الجدول {number}. " if language == "ar" else f"Table {number}. "
            caption = _write(document.add_paragraph(), language, label + words, 12, bold=True)
            caption.paragraph_format.keep_with_next = True
        _add_table(document, report, width)
        for note in report.notes:
            for language, words in split(note):
                _write(document.add_paragraph(), language, words, 9)
        document.add_paragraph()
    _write(section.footer.paragraphs[0], "en", versions, 9)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _add_table(document: Any, report: Worded, width: int) -> None:
    table = document.add_table(0, len(report.header), style="Table Grid")
    table.alignment, table.autofit = WD_TABLE_ALIGNMENT.CENTER, False
    if get_language() == "ar":
        table.table_direction = WD_TABLE_DIRECTION.RTL
    needs = [
        3
        + max(
            max(map(len, name.split()), default=0),
            *(len(w) for row in report.rows for _, w in split(row[i])),
        )
        for i, name in enumerate(report.header)
    ]
    for column, need in zip(table.columns, needs, strict=True):
        column.width = width * need // sum(needs)
    for i, texts in enumerate([report.header, *report.rows]):
        row = table.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit" if i else "w:tblHeader"))
        for cell, text in zip(row.cells, texts, strict=True):
            for j, (language, words) in enumerate(split(text)):
                paragraph = cell.add_paragraph() if j else cell.paragraphs[0]
                _write(paragraph, language, words, 10, bold=i == 0)
                paragraph.paragraph_format.keep_with_next = len(report.rows) < 25 or i == 0


def _write(paragraph: Any, language: str, words: str, size: int, bold: bool = False) -> Any:
    arabic = language == "ar" or bool(ARABIC_LETTER.match(words))
    if arabic:
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.space_after = Pt(2)
    # Word wants Latin words inside Arabic in runs of their own.
    for piece in filter(
        None, re.split(r"([A-Za-z][\w.()=]*)", words, flags=re.ASCII) if arabic else [words]
    ):
        run = paragraph.add_run(UNWRITABLE.sub("", piece))
        font = run.font
        font.name, font.size, font.bold, font.cs_bold = FONT, Pt(size), bold, bold
        properties = run._r.get_or_add_rPr()
        properties.rFonts.set(qn("w:cs"), FONT)
        properties.find(qn("w:sz")).addnext(OxmlElement("w:szCs", {qn("w:val"): str(2 * size)}))
        font.rtl = arabic and not re.match("[A-Za-z]", piece)
    return paragraph
