"""Delimited text to cells: find the encoding, find the delimiter, split."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from relkit.errors import InputError
from relkit.files.reading.numerals import is_number
from relkit.files.reading.sheet import Sheet, check_size, ltr, tidy

ONE_COLUMN = "\x1f"  # a delimiter that no text holds
SAMPLE_LINES = 500
#: A code fence, or the rule beneath the header of a table.
MARKDOWN = re.compile(r"^(?: *(?:```|~~~)\w* *|\|? ?:?--[-: ]*\|[-:| ]*)(?=\r?$)", re.MULTILINE)
#: A list from a program: [1, 2], x = np.array([1, 2]) or x <- c(1, 2).
BRACKETED = re.compile(
    r"(\s*+(?:[\w.]++ *(?:=|<-) *)?(?:c|[\w.]*array)?[(\[{]+)([^()\[\]{}]*+)[)\]}]+;?\s*"
)
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(content: bytes, encoding: str | None, decimal: str | None) -> Sheet:
    sheet = Sheet([])
    marked = (name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark))
    chosen = next(marked, None) or encoding or _unmarked_encoding(content)
    if chosen == "cp1256" and not encoding:
        sheet.notes.append(
            (
                "The text is not UTF-8, so it was read as Windows-1256; encoding= changes that.",
                "النص ليس بترميز UTF-8، فقُرئ بترميز Windows-1256. "
                f"لتغييره استعمل {ltr('encoding=')}.",
            )
        )
    if (unwrapped := _unwrapped(_checked_text(content, chosen))) is not None:
        content, chosen = unwrapped.encode(), "utf-8"
    lines = io.TextIOWrapper(io.BytesIO(content.rstrip(b"\x1a")), chosen)
    head = list(islice(lines, SAMPLE_LINES))
    if head and (declared := re.fullmatch(r'"?sep=(.)"?[ ,;\t]*\n?', head[0], re.IGNORECASE)):
        sheet.delimiter, head[0] = declared[1], "\n"
    else:
        sheet.delimiter = _delimiter([line for line in map(tidy, head) if line], decimal)
    _fill(sheet, _split(chain(head, lines), sheet.delimiter), sheet.delimiter)
    return sheet


def _unmarked_encoding(content: bytes) -> str:
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if even + odd > len(content[:2000]) / 10:  # in UTF-16 each digit comes with a zero byte
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        # Windows-1256 accepts any bytes, so it would turn damaged UTF-8 into nonsense words.
        text = content.decode("utf-8", "replace")
        damaged = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) - damaged <= damaged:
            return "cp1256"
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"The file is UTF-8 text, but line {line} has a damaged character. Retype it and save "
            "again. If the file has another encoding, name it with encoding=.",
            f"الملف نص بترميز UTF-8، لكن في السطر {line} حرفًا تالفًا. أعد كتابته ثم احفظ الملف. "
            f"وإن كان للملف ترميز آخر فحدّده في {ltr('encoding=')}.",
        ) from None
    return "utf-8"


def _checked_text(content: bytes, encoding: str) -> str:
    try:
        text = content.decode(encoding)
    except (LookupError, TypeError):
        raise InputError(
            f"encoding is {encoding!r}: use a name such as 'utf-8', 'utf-16' or 'cp1256'.",
            f"قيمة encoding هي {encoding!r}: استعمل اسمًا مثل 'utf-8' أو 'utf-16' أو 'cp1256'.",
        ) from None
    except UnicodeError:
        raise InputError(
            f"The file is not {encoding} text. Name its encoding, as in encoding='cp1256', "
            "or save it again as CSV UTF-8 or xlsx.",
            f"الملف ليس نصًا بترميز {encoding}. حدّد ترميزه في {ltr('encoding=')}، مثل cp1256، "
            "أو احفظه من جديد بصيغة CSV UTF-8 أو xlsx.",
        ) from None
    binary = len(re.findall(r"[\x00-\x08]", text[:4000])) > 2
    if binary or re.search(r"\A\s*(%PDF|\{\\rtf|<[?!a-zA-Z]|[\[{]\s*[{\"])", text[:4000]):
        raise InputError(
            "This file is neither a table in plain text nor a workbook. "
            "Open it in a spreadsheet program and save it as xlsx or CSV.",
            "هذا الملف ليس جدولًا نصيًا ولا مصنفًا. افتحه في برنامج جداول واحفظه بصيغة xlsx أو CSV.",
        )
    lines = max(text.count("\n"), text.count("\r"))
    check_size(lines, max(map(text.count, ",;\t|")))
    return text


def _unwrapped(text: str) -> str | None:
    """Without what a paste brings along, if it brought any. Every line keeps its number."""
    marked = MARKDOWN.search(text[:4000])
    if marked:
        text = MARKDOWN.sub("", text)
    if listed := BRACKETED.fullmatch(text):
        return re.sub(r"[^\r\n]", "", listed[1]) + listed[2]
    return text if marked else None


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        lines = (" ".join(tidy(line).split()) + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The first delimiter that sets numbers apart in most lines; rarer characters go first."""
    lines = [line[:10_000].replace(",\t", ",") for line in lines]

    def cells(line: str, delimiter: str) -> list[str]:
        return next(_split([line], delimiter), [])

    def score(delimiter: str) -> int:
        rows = (cells(line, delimiter) for line in lines)
        return sum(
            (len(row) > 1 or delimiter == ONE_COLUMN) and any(map(is_number, row)) for row in rows
        )

    scores = {mark: score(mark) for mark in ("\t", ";", "؛", "|", ONE_COLUMN, ",", "،", " ")}
    best = max(scores.values())
    if not best:  # no numbers at all, as in a list of names
        return max("\t;,", key=lambda mark: sum(mark in line for line in lines))
    choice = next(mark for mark in scores if scores[mark] > best / 2)
    if choice == ONE_COLUMN:
        return _one_column_or_more(lines, decimal)
    if choice == ",":
        spaced = (line.split() for line in lines if any(map(is_number, cells(line, ","))))
        if all(len(words) > 1 and all(map(is_number, words)) for words in spaced):
            return " "  # 1,5 2,25 3,75
    return choice


def _one_column_or_more(lines: list[str], decimal: str | None) -> str:
    """A line such as 120,1 or 120 200 can be one number or two."""
    first = next(
        i for i, line in enumerate(lines) if is_number(line.strip('" ')) or i == len(lines) - 1
    )
    heading, body = lines[first - 1] if first else "", lines[first:]
    if all(line.startswith('"') for line in body):
        return ONE_COLUMN
    for comma in ",،":
        flags = all(re.search(comma + r"[012]$", line) for line in body)
        if decimal == "," and not (flags and comma in heading):
            continue
        if comma in heading:
            return comma
        two_columns = all(comma in line for line in body[:-1] or body)
        if not decimal and (flags or (two_columns and not heading)):
            return comma  # with no header to match, the reader goes on to ask which is meant
    if not decimal and all(re.search(r"\d \d", line) for line in body):
        if len(heading.split()) > 1 and len(body) > 1:
            raise InputError(
                f'"{body[0]}" may be one number or several. If each line is one number, add '
                "decimal='.' or decimal=','; otherwise separate the columns with commas.",
                f"قد يكون {ltr(body[0])} عددًا واحدًا أو أكثر. إن كان في كل سطر عدد واحد فحدّد "
                f"الفاصلة العشرية في {ltr('decimal=')}، وإلا فافصل الأعمدة بفواصل.",
            )
        if not heading or len(body) == 1:
            return " "
    return ONE_COLUMN


def _fill(sheet: Sheet, records: Iterator[list[str]], delimiter: str) -> None:
    cells = 0
    try:
        for record in records:
            if "\n" in "".join(record) and _holds_other_rows(record, delimiter):
                raise csv.Error
            sheet.rows.append(tuple(record))
            cells += len(record)
            check_size(len(sheet.rows), cells)
    except csv.Error:
        row = len(sheet.rows) + 1
        raise InputError(
            f'Row {row} opens a quotation mark (") that takes in the rows below it, or holds an '
            "overlong cell. Close the mark or remove it.",
            f'في الصف {row} علامة اقتباس (") مفتوحة تضم الصفوف التي تليه، أو خلية مفرطة الطول. '
            "أغلق العلامة أو احذفها.",
        ) from None


def _holds_other_rows(record: list[str], delimiter: str) -> bool:
    """A note may run over several lines, but not over lines that look like data."""
    inner = (line.split(delimiter) for cell in record for line in cell.split("\n")[1:])
    return any(len(parts) >= len(record) and any(map(is_number, parts)) for parts in inner)
