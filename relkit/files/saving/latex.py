"""Tables as a LaTeX document. English builds with pdfLaTeX; Arabic needs XeLaTeX and Amiri."""

import re
import unicodedata
from collections.abc import Sequence

from relkit.files.saving import Worded
from relkit.language import ARABIC_LETTER, get_language, split

SPECIAL = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "[": "{[}",
    "*": "{*}",
    "±": r"$\pm$",
    "∞": r"$\infty$",
    "†": r"$\dagger$",
    "−": "$-$",
    "\n": " ",
    **dict.fromkeys("\u2066\u2067\u2069", ""),
    **{letter: f"$\\{unicodedata.name(letter).split()[-1].lower()}$" for letter in "αβγδθκμπρστφω"},
    "λ": r"$\lambda$",
    "Ω": r"$\Omega$",
}
ARABIC_PREAMBLE = r"""\usepackage{polyglossia}
\setmainlanguage%s
\setotherlanguage%s
\newfontfamily\arabicfont[Script=Arabic]{Amiri}"""
ARABIC, ENGLISH = "[numerals=maghrib]{arabic}", "{english}"


def latex_document(reports: Sequence[Worded], versions: str) -> bytes:
    body = "\n".join(map(_table, reports))
    needs_arabic = bool(ARABIC_LETTER.search(body))
    wide = max(len(report.header) for report in reports) > 7
    lines = [
        f"% Build twice with {'xelatex' if needs_arabic else 'pdflatex'}.",
        r"\documentclass{article}",
        rf"\usepackage[a4paper,margin=2cm{',landscape' * wide}]{{geometry}}",
        r"\usepackage{booktabs,longtable}",
        r"\setlength{\LTcapwidth}{\textwidth}",
    ]
    if needs_arabic:
        lines.append(
            ARABIC_PREAMBLE % ((ARABIC, ENGLISH) if get_language() == "ar" else (ENGLISH, ARABIC))
        )
    lines += [
        r"\begin{document}",
        body,
        rf"\centerline{{\small {_text(versions)}}}",
        r"\end{document}",
        "",
    ]
    return "\n".join(lines).encode("utf-8")


def _table(report: Worded) -> str:
    def row(cells: list[str]) -> str:
        return " & ".join(_text(cell, stacked=True) for cell in cells) + r" \\"

    notes = [_run(words) for note in report.notes for _, words in split(note)]
    return "\n".join(
        [
            rf"\begin{{longtable}}{{{'c' * len(report.header)}}}",
            rf"\caption{{{_text(report.title)}}} \\",
            rf"\toprule {row(list(report.header))} \midrule \endhead",
            *(row(list(cells)) for cells in report.rows),
            r"\bottomrule",
            r"\end{longtable}",
            *(rf"{{\centering\small {note}\par}}" for note in notes),
            r"\bigskip",
        ]
    )


def _text(label: str, stacked: bool = False) -> str:
    runs = [_run(words) for _, words in split(label)]
    return (
        r"\shortstack{" + r"\\".join(runs) + "}" if stacked and len(runs) > 1 else " / ".join(runs)
    )


def _run(words: str) -> str:
    """Escaped text, marked with its language where that is not the document's."""
    escaped = "".join(SPECIAL.get(character, character) for character in words)
    escaped = re.sub(r"^-(?=\d)", "$-$", escaped)
    if ARABIC_LETTER.search(words):
        return escaped if get_language() == "ar" else rf"\textarabic{{{escaped}}}"
    return rf"\textenglish{{{escaped}}}" if get_language() == "ar" else escaped
