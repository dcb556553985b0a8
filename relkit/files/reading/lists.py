"""Plain lists: times that run across the lines, as when pasted from a paper."""

from relkit.files.reading.layout import Layout
from relkit.files.reading.numerals import is_number
from relkit.files.reading.sheet import Column, tidy


def as_one_column(layout: Layout) -> Layout:
    """Every filled cell, in reading order."""
    rows = zip(layout.rows, *(column.cells for column in layout.columns), strict=True)
    places = [(number, cell) for number, *cells in rows for cell in cells if tidy(cell)]
    numbers = [number for number, _ in places]
    headers = [column.header for column in layout.columns if column.header]
    column = Column(1, ", ".join(headers), [cell for _, cell in places], numbers)
    column.shares_rows = len(layout.columns) > 1
    return Layout([column], numbers, layout.titles, False, layout.gaps)


def is_list(layout: Layout) -> bool:
    """Three or more numbers across, on a single line or rising from first to last."""
    if layout.has_header or len(layout.columns) < 3:
        return False
    if len(layout.rows) == 1:
        return all(is_number(column.cells[0]) for column in layout.columns)
    cells = (cell for row in zip(*(c.cells for c in layout.columns), strict=True) for cell in row)
    previous = 0.0
    for text in filter(None, map(tidy, cells)):
        try:
            value = float(text.rstrip("+").replace(",", ".").replace("٫", "."))
        except ValueError:
            return False
        if value < previous:
            return False
        previous = value
    return True
