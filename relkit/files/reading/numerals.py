"""Cells to numbers, whichever digits, decimal mark and thousands separator they use."""

import re
from collections.abc import Mapping

import numpy as np

from relkit.data.checks import Array
from relkit.errors import InputError
from relkit.files.reading.sheet import TIDY, Cell, Column, Note, ltr, quoted, tidy


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}٬ '’][0-9]{{3}})+)"
    return re.compile(
        rf"[-+]?(?:{whole}(?:[{decimal}٫][0-9]*)?|[{decimal}٫][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )


#: What a number looks like under each decimal mark. The Arabic ٫ and ٬ have one meaning in both.
NUMBER = {".": _pattern(".", ",،"), ",": _pattern(",،", ".")}
_NUMBER = "|".join(pattern.pattern for pattern in NUMBER.values())
_ANY_NUMBER = re.compile(rf"(?:> ?)?(?:{_NUMBER})(?: ?\+)?")
_SHAPE = str.maketrans("23456789", "1" * 8)
_DECORATION = "٬ '’+>=\""
_TO_PYTHON = {
    ".": str.maketrans("٫", ".", ",،" + _DECORATION),
    ",": {ord("."): None} | str.maketrans(",،٫", "...", _DECORATION),  # the order matters
}


def bare(cell: Cell) -> str:
    """Without the wrappers that make a spreadsheet keep digits as text: '12 and ="12"."""
    text = tidy(cell)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def is_number(cell: Cell) -> bool:
    """True under either decimal mark, and for 1200+."""
    if not isinstance(cell, str):
        return True
    text = bare(cell)
    return bool(_ANY_NUMBER.fullmatch(text)) and not text.endswith((",", "،"))


def rough_value(cell: Cell) -> float:
    """A number's size, before the file's decimal mark is known. Only for judging a column."""
    text = bare(cell).strip("+> ")
    mark = "." if NUMBER["."].fullmatch(text) else ","
    return max(-1e300, min(float(text.translate(_TO_PYTHON[mark])), 1e300))


class Numerals:
    """A column's cells, checked to be numbers; their values wait for the file's decimal mark."""

    def __init__(self, column: Column, is_time: bool = False) -> None:
        self.column = column
        self.needs: dict[str, Cell] = {}  # the first cell that only this decimal mark explains
        self.either: Cell | None = None  # the first cell like 1,234, which both explain
        # A million numbers have few shapes (7,305.2 has the shape 1,101.1), so the text is tidied
        # in one piece, and each shape is judged once. A workbook's own numbers need no judging.
        texts = (cell.replace("\n", " ") if isinstance(cell, str) else "0" for cell in column.cells)
        self._text = _replaced("\n".join(texts), TIDY)
        shapes = self._text.translate(_SHAPE).split("\n")
        examples: dict[str, Cell] = {}
        for shape, cell in zip(shapes, column.cells, strict=True):
            examples.setdefault(shape, cell)
        running = {shape: self._judge(shape, cell, is_time) for shape, cell in examples.items()}
        self.running = np.fromiter(map(running.__getitem__, shapes), bool, len(shapes))

    def _judge(self, shape: str, cell: Cell, is_time: bool) -> bool:
        """Refuse what is no number, and say whether it is written as 1200+ or >1200."""
        text = bare(shape)
        running = is_time and (text.endswith("+") or text.startswith(">"))
        if running:
            text = text.removesuffix("+").removeprefix(">").strip()
        point, comma = NUMBER["."].fullmatch(text), NUMBER[","].fullmatch(text)
        # Right-to-left text shows 1200+ as +1200, so a leading plus could mean either.
        if not (point or comma) or (is_time and text[0] == "+"):
            raise _not_a_number(self.column, cell)
        if not (point and comma):
            self.needs.setdefault("." if point else ",", cell)
        elif set(text) & set(".,،") and (self.either is None or _worse(cell) > _worse(self.either)):
            self.either = cell
        return running

    def values(self, decimal: str) -> Array:
        texts = _replaced(self._text, _TO_PYTHON[decimal]).split("\n")
        pairs = zip(texts, self.column.cells, strict=True)
        return np.array(
            [float(text.strip()) if type(cell) is str else cell for text, cell in pairs]
        )


def _replaced(text: str, table: Mapping[int, int | None]) -> str:
    """str.translate, which is many times slower on a long text that is not ASCII."""
    for old, new in table.items():
        text = text.replace(chr(old), "" if new is None else chr(new))
    return text


def _worse(cell: Cell) -> bool:
    """1.234 is usually what it seems; 1,234 is anyone's guess."""
    return "." not in tidy(cell)


def decimal_mark(
    columns: list[Numerals], given: str | None, delimiter: str | None
) -> tuple[str, list[Note]]:
    """The one mark that explains every number, and a note where it is not the plain case."""
    needs = {mark: (part.column, part.needs[mark]) for part in columns[::-1] for mark in part.needs}
    either = [(part.column, part.either) for part in columns if part.either is not None]
    if given and (other := needs.get("," if given == "." else ".")):
        raise other[0].refuse(
            other[1],
            f"that is no number when decimal is {given!r}. Correct the cell, or decimal.",
            f"هذا ليس عددًا حين تكون {ltr(f'decimal={given!r}')}. صحّح الخلية أو قيمة decimal.",
        )
    if len(needs) == 2:
        (column, cell), (first, example) = sorted(needs.values(), key=_row, reverse=True)
        row, shown = _row((first, example)), quoted(example)
        raise column.refuse(
            cell,
            f"row {row} has {shown}, with the other decimal mark. Use one mark throughout.",
            f"في الصف {row} القيمة {ltr(shown)} بفاصلة عشرية أخرى. وحّد الفاصلة في الملف كله.",
        )
    if not given and not needs:
        for column, cell in either:
            # Semicolons go with the regions where 1.234 means more than a thousand.
            if _worse(cell) or delimiter == ";":
                raise _ambiguous(column, cell)
    mark = given or next(iter(needs), ".")
    examples = either[:1] if mark == "," else [pair for pair in either if _worse(pair[1])][:1]
    if not examples and mark == "," and needs:
        examples = [needs[","]]
    return mark, [_example(cell, mark) for _, cell in examples]


def _row(place: tuple[Column, Cell]) -> int:
    column, cell = place
    return column.rows[column.cells.index(cell)]


def _meaning(cell: Cell, mark: str) -> str:
    return tidy(float(_replaced(tidy(cell), _TO_PYTHON[mark])))


def _example(cell: Cell, mark: str) -> Note:
    english, arabic = ("point", "النقطة") if mark == "." else ("comma", "الفاصلة")
    return (
        f"The decimal mark is the {english}, so {quoted(cell)} is {_meaning(cell, mark)}.",
        f"العلامة العشرية هي {arabic}، فقُرئت {ltr(quoted(cell))} على أنها {_meaning(cell, mark)}.",
    )


def _ambiguous(column: Column, cell: Cell) -> InputError:
    point, comma = _meaning(cell, "."), _meaning(cell, ",")
    as_point, as_comma = 'decimal="."', 'decimal=","'
    return column.refuse(
        cell,
        f"that is {point} with {as_point}, and {comma} with {as_comma}. Add the right one.",
        f"هذه تعني {point} مع {ltr(as_point)}، وتعني {comma} مع {ltr(as_comma)}. أضف الصحيح منهما.",
        skip=False,
    )


def _not_a_number(column: Column, cell: Cell) -> InputError:
    text = tidy(cell)
    if not text:
        return column.refuse(
            cell,
            "every row needs a number here, and a merged cell fills its first row only. A unit "
            "still running needs its time so far: leaving such units out would bias the fit.",
            "يلزم عدد في كل صف من هذا العمود، والخلية المدمجة لا تملأ إلا صفها الأول. واكتب للوحدة "
            "التي ما زالت تعمل زمنها حتى الآن، فاستبعاد هذه الوحدات يجعل التقدير متحيزًا.",
        )
    if text.startswith(("#", "Err:")):
        return column.refuse(
            cell,
            "a formula failed or was never calculated. Mend it in the spreadsheet and save again.",
            "هنا صيغة أخفقت أو لم تُحسب بعد. أصلحها في برنامج الجداول ثم احفظ الملف.",
        )
    if re.search(r"\d:\d\d|\d+[-/]\d+[-/]\d", text):
        return column.refuse(
            cell,
            "that is a date or a clock time. Give the elapsed time as a plain number; in a "
            "spreadsheet, hours are =(end-start)*24 with the cell formatted as Number.",
            "هذا تاريخ أو وقت بصيغة الساعة. اكتب الزمن المنقضي عددًا عاديًا؛ فالساعات في برنامج "
            f"الجداول هي {ltr('=(end-start)*24')} مع تنسيق الخلية عددًا.",
        )
    return column.refuse(
        cell,
        "that is not a number. Write the number alone; only the time of a unit still running "
        "may carry a sign, after it, as in 1200+.",
        "هذا ليس عددًا. اكتب العدد وحده؛ ولا تُضاف علامة إلا بعد زمن وحدة ما زالت تعمل، "
        f"مثل {ltr('1200+')}.",
    )
