"""Take over a marks folder of 1.0.0, which kept its results only in its sheets and pages."""

import re
from collections.abc import Callable
from html import unescape
from pathlib import Path

from relkit.course.grading import sheets, written
from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.ledger import Ledger
from relkit.course.grading.records import Answer, Item, Part, Record
from relkit.errors import InputError
from relkit.practice.student import identity

BACKUP = "before-upgrade"
_NEEDED = ["student_id", "lesson", "total", "out_of", "status", "file", "feedback"]
# The rest are worked out anew in each run.
_LASTING = {"timeout", "memory", "dead_kernel", "other_solutions", "no_solution", "newer_format"}
_LASTING |= {"corrupt", "too_large", "not_an_exercise", "grader_error"}
_SIDE = re.compile(r'(?s)<div lang="(en|ar)" dir="\w+">(.*?)</div>')
_VERDICT = re.compile(r'(?s)<b class="(right|wrong|blank)">.</b> <code>(.*?)</code> (.*)')


def upgraded(folder: MarksFolder, items_of: Callable[[str], list[Item]]) -> Ledger:
    """`items_of` gives a lesson's questions, as the solutions now have them."""
    ledger, marks = Ledger(), folder.path / "marks.csv"
    if not marks.exists():
        return ledger
    for path in [*folder.path.glob("*.*"), *folder.path.glob("feedback/*.html")]:
        copy = f"{BACKUP}/{path.relative_to(folder.path).as_posix()}"
        if path.is_file() and not (folder.path / copy).exists():
            folder.replace(copy, path.read_bytes())
    try:
        lines = list(sheets.read_table(marks, _NEEDED, beside="out_of").lines())
    except InputError:
        folder.notice(
            f"The earlier marks.csv cannot be read. Grade its downloads again: the written marks "
            f"will return. The earlier pages are in {BACKUP}.",
            f"تعذّرت قراءة ملف marks.csv السابق. أعد تصحيح تسليماته فتعود درجات الإجابات المكتوبة. "
            f"والصفحات السابقة محفوظة في المجلد {BACKUP}.",
        )
        return ledger
    listed = [cells for table in written.tables(folder.path) for _, cells in table.lines()]
    for place, cells in lines:
        statuses = cells["status"].split()
        student_id = sheets.whole_id(cells["student_id"], place)
        if student_id and "not_on_roster" not in statuses:
            ledger.roster.setdefault(identity(student_id), (student_id, cells.get("name", "")))
        if not cells["file"]:
            continue
        record = ledger.new_record(cells["file"], "")
        record.typed_id, record.name, record.lesson = (
            student_id,
            cells.get("name", ""),
            cells["lesson"],
        )
        record.statuses = [status for status in statuses if status in _LASTING]
        if cells["total"]:
            page = folder.path / "feedback" / Path(cells["feedback"]).name
            items = _from_page(record, page, "answer_cell_missing" in statuses)
            current = items_of(record.lesson)
            if [i[:3] for i in current] == [i[:3] for i in items]:
                items = current
            elif not items:
                items = _from_sheet(record, current, cells, place, listed)
            record.paper = ledger.add_paper(items)
    if not any({"missing", "not_on_roster"} & set(cells["status"].split()) for _, cells in lines):
        ledger.roster.clear()  # no sign that a roster was given
    folder.notice(
        f"The marks folder has been upgraded. Its files as they were are in {BACKUP}. "
        "Grade the earlier downloads again, oldest first: 1.0.0 may have dropped weeks, and given "
        "0 to answers that it overlooked.",
        f"رُقّي مجلد الدرجات، وملفاته كما كانت محفوظة في المجلد {BACKUP}. "
        "أعد تصحيح التسليمات السابقة بدءًا بأقدمها، فربما أسقط الإصدار 1.0.0 أسابيع، أو أعطى "
        "صفرًا لإجابات لم يعثر عليها.",
    )
    return ledger


def _from_page(record: Record, path: Path, cell_gone: bool) -> list[Item]:
    """The questions, as the feedback page shows them. The answers go into `record`."""
    html = path.read_text("utf-8", "replace") if path.is_file() else ""
    lessons = (part for part in html.split("<h2>") if part.startswith(f"<bdi>{record.lesson}<"))
    items = []
    for number, section in enumerate(next(lessons, "").split("<section>")[1:], 1):
        heading, _, body = section.partition("</h3>")
        scored = re.search(r'<bdi dir="ltr">([\d.]+|…)&nbsp;/&nbsp;([\d.]+)</bdi>', body)
        if not scored:
            return []
        name, titles = f"q{number}", _sides(heading)
        record.language = "both" if len(titles) != 1 else next(iter(titles))
        parts = [part for each in body.split('<div class="words">') if (part := _part(each))]
        if parts:
            code = re.search(r"(?s)<pre>(.*?)</pre>", body)
            record.answers[name] = Answer(
                unescape(code[1]) if code else "", float(scored[1]), parts
            )
        else:
            typed = re.search(r'(?s)</b>\s*<div class="typed">(.*?)</div>', body)
            words = unescape(typed[1]) if typed else None if cell_gone else ""
            record.answers[name] = Answer(words, keys=[record.written_key(name, words)])
        items.append(Item(name, float(scored[2]), not parts, _both(titles), {}, {}))
    return items


def _sides(html: str) -> dict[str, str]:
    return {language: unescape(text) for language, text in _SIDE.findall(html)}


def _both(texts: dict[str, str]) -> list[str]:
    return [texts.get(language, next(iter(texts.values()), "")) for language in ("en", "ar")]


def _part(html: str) -> Part | None:
    sides = {lang: found for lang, text in _SIDE.findall(html) if (found := _VERDICT.match(text))}
    if not sides:
        return None
    state, name, _ = next(iter(sides.values())).groups()
    words = _both({language: unescape(found[3]) for language, found in sides.items()})
    return Part(name=unescape(name), points=0, verdict=[state, *words])


def _from_sheet(
    record: Record,
    items: list[Item],
    cells: dict[str, str],
    place: sheets.Place,
    listed: list[dict[str, str]],
) -> list[Item]:
    """The feedback page was moved away, so only the marks themselves are left."""
    if sum(item.points for item in items) != sheets.read_mark(cells["out_of"], place):
        raise place.refusal(
            "its feedback page is gone, and these solutions have other points. Put the page back, "
            "or give the --solutions that it was marked with.",
            "صفحة نتيجته مفقودة، ودرجات هذه الحلول مختلفة. أعد الصفحة إلى مكانها، أو حدّد "
            "بالخيار --solutions الحلول التي صُحّح بها.",
        )
    for item in items:
        mark = sheets.read_mark(cells.get(item.name, ""), place)
        own = (record.lesson, item.name, identity(record.typed_id or record.file))
        keys = [
            line["key"].lower()
            for line in reversed(listed)
            if (line.get("lesson"), line.get("question"), identity(line.get("student_id"))) == own
            and (mark is None or sheets.read_mark(line["mark"], place) == mark)
        ]
        if item.written and (keys or mark != 0):
            keys = keys[:1] or [record.written_key(item.name, None)]
            record.answers[item.name] = Answer(None, keys=keys)
        else:
            record.answers[item.name] = Answer("", mark or 0)
    return items
