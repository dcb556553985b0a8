"""A file's cells, the limits on their number, and how a cell is tidied and quoted."""

import json
from dataclasses import dataclass, field

from relkit.errors import InputError

Cell = str | float  # only a workbook holds floats
Row = tuple[Cell, ...]
Note = tuple[str, str]
Name = str | int  # a column or a sheet: its header, or its position

MAX_FILE_MB = 100
MAX_UNPACKED_MB = 300
MAX_ROWS = 2_000_000
MAX_CELLS = 10_000_000

_INVISIBLE = "\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff\xad"
_INVISIBLE += "\u2066\u2067\u2068\u2069"
_BLANK = _INVISIBLE + " \t\n\xa0\u2007\u2009\u202f"
TIDY = str.maketrans(
    "٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹０１２３４５６７８９\xa0\u2007\u2009\u202f−．＋",
    "0123456789" * 3 + "    -.+",
    _INVISIBLE,
)


@dataclass
class Sheet:
    rows: list[Row]  # rows[0] is the file's row 1; empty rows are kept, so that numbering holds
    notes: list[Note] = field(default_factory=list)
    delimiter: str | None = None  # None for a workbook


@dataclass(eq=False)
class Column:
    position: int  # counting from 1
    header: str
    cells: list[Cell]
    rows: list[int]  # the file's own row number for each cell
    repeated: bool = False  # another column has the same header
    shares_rows: bool = False  # several of its cells come from one row

    @property
    def name(self) -> str:
        """For a message: its header in quotes, or its position."""
        return quoted(self.header) if self.header and not self.repeated else str(self.position)

    @property
    def argument(self) -> str:
        """What picks it when copied into a call."""
        plain = self.name == literal(self.header) and '"' not in self.header
        return self.name if plain and self.header != "all" else str(self.position)

    def refuse(
        self, cell: Cell, english: str, arabic: str, skip: bool = True, start: int = 0
    ) -> InputError:
        """A refusal that names the first row holding `cell`, from the index `start` on."""
        row = self.rows[self.cells.index(cell, start)]
        shown = quoted(cell) if tidy(cell) else ""
        if skip and not self.shares_rows:
            english += f" If the row is no unit, or is lost for good, add skip=[{row}]."
            arabic += f" وإن لم يكن الصف وحدة، أو تعذّر تصحيحه، فأضف {ltr(f'skip=[{row}]')}."
        return InputError(
            f"Row {row}, column {self.name}, is {shown or 'empty'}: {english}",
            f"الصف {row}، العمود {self.name}، الخلية {ltr(shown) if shown else 'فارغة'}: {arabic}",
        )


def tidy(cell: Cell) -> str:
    """A cell as text, with Western digits and no direction marks or outer spaces."""
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    return (cell if cell.isascii() else cell.translate(TIDY)).strip()


def has_content(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(cell.strip().strip(_BLANK))


def quoted(cell: Cell) -> str:
    """A short quotation of the user's text, for a message."""
    text = " ".join(tidy(cell).split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:60]}…"'


def literal(name: Name) -> str:
    """As it is typed in Python."""
    return json.dumps(name, ensure_ascii=False) if isinstance(name, str) else str(name)


def ltr(code: str) -> str:
    """Keep code in its own direction inside an Arabic sentence."""
    return f"\u2066{code}\u2069"


def too_large(english: str, arabic: str) -> InputError:
    return InputError(
        f"The file is too large: the limit is {english}. Save only the rows and columns that "
        "you need, or load them yourself and call rk.LifeData(time, failed).",
        f"الملف أكبر من الحد المسموح، وهو {arabic}. احفظ ما تحتاج إليه من الصفوف والأعمدة فقط، "
        f"أو حمّل البيانات بنفسك ثم استعمل {ltr('rk.LifeData(time, failed)')}.",
    )


def check_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} rows", f"{MAX_ROWS:,} صف")
    if cells > MAX_CELLS:
        raise too_large(
            f"{MAX_CELLS:,} cells, counting the empty ones up to the last row and column in use",
            f"{MAX_CELLS:,} خلية، ومنها الخلايا الفارغة حتى آخر صف وعمود مستعملين",
        )
