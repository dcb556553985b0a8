"""What a column looks like, by its cells and its header together."""

import re
from functools import cached_property

import numpy as np

from relkit.data.checks import Array
from relkit.files.reading import vocabulary as words
from relkit.files.reading.numerals import is_number, rough_value
from relkit.files.reading.sheet import Column, tidy
from relkit.files.reading.status import code
from relkit.files.reading.vocabulary import BLANK, FAILURE, NO, RUNNING, YES, key

#: A long column is judged by this many of its rows, and as many of its distinct cells.
SAMPLE = 2000
_DATE = re.compile(r"\d{1,4}[-/.](\d\d?|[^\W\d]{3,9})[-/.]\d{1,4}\b|\d\d? \w{3,12} \d{4}$")
_REMARK = re.compile(
    r"still (running|working)|\bcensored|suspended|(not|n't|no|never) fail|unfailed|\brun-?out"
    r"|(زال|زالت|زل) [يت]عمل|لم [يت](فشل|تعطل|نكسر)|(بدون|دون|بلا) (عطل|فشل)",
    re.IGNORECASE,
)


class Look:
    def __init__(self, column: Column) -> None:
        self.column = column
        self.header = key(column.header)
        self.role = words.header_role(column.header)
        self.says_count = self.role != "time" and words.hints_at_count(column.header)
        coded = self.role == "status" or {"status", "code", "حاله", "رمز"} & {*self.header.split()}
        self._mistitled = self.role in words.STATUS_ROLES and not coded and self.is_measurement
        if self._mistitled:
            self.says_count |= self.role == "failed" and self.is_whole
            self.role = None  # "Survival" or "failure" over 0.82 and 1.15 is no status

    @cached_property
    def _distinct(self) -> list[str]:
        cells = list(dict.fromkeys(self.column.cells))
        half = SAMPLE // 2
        return list(map(tidy, cells if len(cells) <= SAMPLE else cells[:half] + cells[-half:]))

    @cached_property
    def codes(self) -> set[str]:
        return set(map(code, self._distinct))

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self._distinct if code(cell) not in BLANK]

    @cached_property
    def values(self) -> Array:
        """Its distinct numbers, in the order met; none if most of its cells are words."""
        numbers = [rough_value(cell) for cell in self.filled if is_number(cell)]
        return np.array(numbers if 2 * len(numbers) > len(self.filled) else [])

    @cached_property
    def sample(self) -> list[str]:
        """Cells from the same rows in every column."""
        return list(map(code, self.column.cells[:SAMPLE]))

    @cached_property
    def numbers(self) -> Array:
        """Those rows as numbers, with NaN for any other cell."""
        cells = self.column.cells[:SAMPLE]
        return np.array([rough_value(cell) if is_number(cell) else np.nan for cell in cells])

    @cached_property
    def has_numbers(self) -> bool:
        cells = self.column.cells
        return any(map(is_number, filter(tidy, cells[:1000] + cells[-1000:])))

    @cached_property
    def is_whole(self) -> bool:
        values = self.values
        return bool(values.size and ((values >= 0) & (values == np.floor(values))).all())

    @property
    def is_measurement(self) -> bool:
        """Numbers that are no set of codes."""
        values = self.values
        if values.size < max(len(self.filled), 2) or np.isin(self.numbers, (0, 1, 2)).mean() >= 0.5:
            return False
        varied = values.size > 12 or values.size > max(2, len(self.sample) / 2)
        large = values.min() > 9 or words.hints_at_time(self.column.header)
        return bool(values.min() >= 0 and (not self.is_whole or (varied and large)))

    @property
    def could_count(self) -> bool:
        """Whole numbers, some above 1, so that reading them as counts would change the fit."""
        return self.is_whole and self.values.max() > 1

    @property
    def is_serial(self) -> bool:
        first = self.sample[:1000]
        starts = ([str(i + k) for i in range(len(first))] for k in (0, 1))
        return len(first) > 2 and first in starts

    @property
    def is_identifier(self) -> bool:
        """A different whole number in each row: a run with no gap, or the file's first column."""
        numbers = self.numbers
        if not self.is_whole or len(numbers) < 3 or len(np.unique(numbers)) < len(numbers):
            return False
        if np.ptp(numbers) == len(numbers) - 1:
            return self.column.position == 1 or len(numbers) > 5 or self.is_serial
        return self.column.position == 1 and (len(numbers) > 7 or all(np.diff(numbers) > 0))

    @property
    def is_aside(self) -> bool:
        """Its header names something else: an ID, a cost, a size, a group, a remark."""
        labelled = self.role in ("label", "stress") and not self.says_count
        return labelled or words.is_aside(self.column.header)

    @property
    def says_time(self) -> bool:
        if not self.values.size or self.values.min() < 0 or self.codes <= {"0", "1", ""}:
            return False
        calendar = self.is_whole and self.values.min() >= 1900 and self.values.max() <= 2100
        hinted = words.hints_at_time(self.column.header) and not self.is_aside
        hinted |= self._mistitled and not (self.says_count and self.is_whole)
        return not calendar and (self.role == "time" or hinted)

    @cached_property
    def is_status(self) -> bool:
        """Its cells are the codes or the words of a status, whatever its header."""
        present = self.codes
        if words.STATUS_LIKE.search(self.header) and self._is_partly_empty and not self._is_cost:
            return True  # a failure mode or a failure date, filled in for some units only
        if len(present) > 12:  # free text: look for a remark that a unit had not failed
            text = "\n".join(cell for cell in set(self.column.cells) if isinstance(cell, str))
            return bool(_REMARK.search(text))
        marks = {"1", "2", "-1", "", "x", "*", "+", "✓", "✗"}
        return (
            (len(present) == 2 and present <= marks)
            or (len(present) <= 3 < len(self.column.cells) and self.header in words.RESULT)
            or (bool(present & NO) and present <= YES | NO | {"", "2", "-1"})
            or (len(present) == 2 and present <= YES | {"", "f"})
            or (len(present) <= 3 and bool(present & {"s", "c"}) and "f" in present)
            or (len(present) > 1 and bool(present & ((FAILURE | RUNNING) - {"f", "s", "c", "ok"})))
            or bool(_REMARK.search("\n".join(present)))
        )

    @property
    def could_be_status(self) -> bool:
        """It parts the units in two, and its header does not say by what."""
        if self.is_status:
            few = len(self.column.cells) < 3 and self.role == "label"
            return not (self.is_serial or few or (self._is_cost and self.could_count))
        if self.is_aside or self.role is not None:
            return False
        if self._is_partly_empty:
            sentences = np.mean([len(cell.split()) for cell in self.filled]) >= 3
            return any(map(_DATE.match, self.filled)) or not sentences
        # Labels such as 10mm and 20mm, or A and B, name groups.
        named = not any(re.search(r"\d", cell) for cell in self.codes)
        named &= not self.codes <= {"a", "b", "c"} and len(self.codes) < len(self.column.cells)
        return named and (
            2 <= len(self.codes) <= min(3, len(self.sample) / 2 + 0.5)
            or bool(self.codes & words.NOTHING_WRONG)
        )

    @property
    def _is_partly_empty(self) -> bool:
        return bool(self.filled) and len(self.filled) < len(self._distinct)

    @property
    def _is_cost(self) -> bool:
        return words.is_cost(self.column.header)
