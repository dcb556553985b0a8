"""Keep a handout from asking one thing in English and another in Arabic.

A private copy may have lost its cells' own record of agreement, so its pairs are also compared
with the bundled solution's, and with those that were handed out from that folder before.
"""

import json
from collections.abc import Iterator

from nbformat.v4 import new_markdown_cell

from relkit.course.grading import prose
from relkit.course.grading.solution import Solution, bundled_namesake, role
from relkit.course.notebook import pairs
from relkit.errors import InputError
from relkit.files.whole import write_whole

RECORD = ".relkit-agreed.json"


def check(solution: Solution) -> None:
    agreed = _agreed(solution)
    halves = [{stamp.partition("-")[side] for stamp in agreed} for side in (0, 2)]
    bilingual = {side for cell in solution.cells("") for side in prose.sides(cell)} == {"en", "ar"}
    for number, sides in _pairs(solution) if bilingual else ():
        stamp = _stamp(sides)
        english_kept, arabic_kept = (
            h in old for h, old in zip(stamp.split("-"), halves, strict=True)
        )
        if len(sides) == 2 and (stamp in agreed or not (english_kept or arabic_kept)):
            continue
        english = "ar" not in sides or (len(sides) == 2 and not english_kept)
        start = " ".join(prose.plain(next(iter(sides.values()))).split())[:40]
        raise InputError(
            f"{solution.path}, cell {number} ({start}): only the "
            f"{'English' if english else 'Arabic'} was changed, so nothing is handed out. Change "
            "the other language to match. If the two still agree, add --accept.",
            f"{solution.path}، الخلية {number}: عُدّل النص {'الإنجليزي' if english else 'العربي'} "
            "وحده، فلم يُكتب الدفتر. عدّل النص الآخر ليطابقه، وإن كانا ما زالا متفقين فأضف --accept.",
        )


def record(solution: Solution) -> None:
    """Remember the pairs as handed out, so that the next one-sided change is noticed too."""
    if new := {_stamp(sides) for _, sides in _pairs(solution)} - _agreed(solution):
        text = json.dumps(sorted(_recorded(solution) | new), indent=1)
        write_whole(solution.path.with_name(RECORD), text.encode())


def _pairs(solution: Solution) -> Iterator[tuple[int, dict[str, str]]]:
    """Each handed-out text with its cell's number, in two cells or side by side in one."""
    partners = {id(english): arabic for english, arabic in pairs.pairs(solution.notebook)}
    seconds = set(map(id, partners.values()))
    for number, cell in enumerate(solution.notebook.cells, 1):
        if not role(cell) and id(cell) not in seconds and (sides := prose.sides(cell)):
            yield number, sides | prose.sides(partners.get(id(cell), cell))


def _stamp(sides: dict[str, str]) -> str:
    english, arabic = (new_markdown_cell(sides.get(language, "")) for language in ("en", "ar"))
    return pairs.fingerprint((english, arabic))


def _agreed(solution: Solution) -> set[str]:
    stamps = set(pairs.recorded(solution.notebook)) | _recorded(solution)
    if bundled := bundled_namesake(solution):
        stamps |= set(pairs.recorded(bundled.notebook))
    return stamps


def _recorded(solution: Solution) -> set[str]:
    try:
        return set(map(str, json.loads(solution.path.with_name(RECORD).read_bytes())))
    except (OSError, ValueError, TypeError):
        return set()
