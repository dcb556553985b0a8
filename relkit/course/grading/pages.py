"""The lecturer's pages in a marks folder: the written answers, and a summary."""

from collections import Counter, defaultdict
from statistics import fmean

from relkit.course.grading import similar
from relkit.course.grading.markup import Page, score, text, typed
from relkit.course.grading.moodle import Assignment, Remark
from relkit.course.grading.records import Item
from relkit.course.grading.rows import Row
from relkit.course.grading.statuses import STATUSES
from relkit.course.grading.tables import details
from relkit.language import get_language

Answered = list[tuple[Row, Item]]
_WHO = [("ID", "الرقم"), ("Name", "الاسم")]
_FLAGGED = [*_WHO, ("Lesson", "الدرس"), ("File and its key", "الملف ومفتاحه")]


def _by_question(rows: list[Row]) -> list[Answered]:
    groups: dict[int, Answered] = defaultdict(list)
    for row in rows:
        for item in row.items:
            groups[id(item)].append((row, item))
    return list(groups.values())


def written_page(rows: list[Row]) -> str:
    page = Page(get_language())
    page.heading(1, "Written answers", "الإجابات المكتوبة")
    page.add(
        page.words(
            "Type each mark in written_marks.csv, save, and run the same command again. "
            "This page holds the marking guides: keep it from students.",
            "اكتب كل درجة في الملف written_marks.csv واحفظه، ثم أعد أمر التصحيح نفسه. "
            "في هذه الصفحة أدلة التصحيح، فلا تُطلع الطلبة عليها.",
        )
    )
    groups = [group for group in _by_question(rows) if group[0][1].written]
    # Late in the term, what is still to be read should not lie under ten marked weeks.
    for group in sorted(groups, key=lambda g: all(row.mark(item) is not None for row, item in g)):
        first, item = group[0]
        page.add(f"<section><h2>{text(f'{first.lesson}, {item.name}')}</h2>")
        page.add(page.prose(item.task), page.prose(item.guide))
        asked = Counter(words for row, _ in group if (words := row.answer(item).asked))
        for words, times in asked.most_common(3):
            said = page.words(
                f"Notebooks in which the question was worded otherwise, as below: {times}",
                f"عدد الدفاتر التي ورد فيها السؤال بصيغة أخرى، وهي التالية: {times}",
            )
            page.add(f"<section>{said}{typed(words)}</section>")
        for row in (row for row, _ in group if row.needs_reading(item)):
            page.add(_written_answer(page, row, item))
        empty = sum(not row.needs_reading(item) for row, _ in group)
        counted = page.words(
            f"Empty answers, which earn nothing: {empty}",
            f"الإجابات الفارغة، ولا درجة لها: {empty}",
        )
        page.add(f"<section>{counted}</section></section>")
    return page.html("written", with_font=True)


def _written_answer(page: Page, row: Row, item: Item) -> str:
    answer, remarks = row.answer(item), row.record.remarks
    body = typed(answer.text) if answer.text else page.words(*STATUSES["answer_cell_missing"])
    if remarks not in (answer.text or ""):
        body += page.words("Elsewhere in the notebook:", "وفي موضع آخر من الدفتر:") + typed(remarks)
    return (
        f'<section id="{answer.keys[0]}"><b>{text(row.label)}</b> &nbsp; {text(row.name)} &nbsp; '
        f"<code>{answer.keys[0]}</code> &nbsp; <b>{score(row.mark(item), item.points)}</b>"
        f"{body}</section>"
    )


def summary_page(rows: list[Row], assignments: list[Assignment], remarks: list[Remark]) -> str:
    page = Page(get_language())
    page.heading(1, "The class", "نتائج الصف")
    _links(page, "term.csv", "marks.csv", "written.html", "written_marks.csv", "corrections.csv")
    _lessons(page, rows)
    for status, words in STATUSES.items():
        affected = [row for row in rows if status in row.statuses]
        if affected and status not in ("graded", "to_mark"):
            page.add(f"<h2><code>{status}</code> ({len(affected)})</h2>", page.words(*words))
            page.table(_FLAGGED, (_flagged(page, row) for row in affected))
    if again := [row for row in rows if row.record.points_before is not None]:
        page.heading(2, "Sent again, or marked differently", "دفاتر أُعيد إرسالها أو تغيّرت درجتها")
        page.table(_FLAGGED, (_flagged(page, row) for row in again))
    _alike(page, rows)
    for name in (assignment.name for assignment in assignments):
        page.heading(2, f"For Moodle: {name}", f"ملفات Moodle: {name}")
        _links(page, f"moodle/{name}.csv", f"moodle/{name}-feedback.zip")
        if own := [remark for remark in remarks if remark.assignment == name]:
            page.table(
                [("Participant", "المشارك"), *_WHO, ("Grade", "العلامة")],
                ([*map(text, r.who[:3]), page.words(r.english, r.arabic)] for r in own),
            )
    page.heading(2, "Questions, hardest first", "الأسئلة من الأصعب إلى الأسهل")
    ranked = sorted(filter(None, (_difficulty(page, group) for group in _by_question(rows))))
    page.table(
        [
            ("Question", "السؤال"),
            ("Mean mark", "متوسط الدرجة"),
            ("Marked", "المصحَّح"),
            ("Commonest verdict on a wrong answer", "أكثر الملاحظات تكرارًا على الإجابات الخاطئة"),
        ],
        (cells for _, cells in ranked),
    )
    return page.html("summary")


def _links(page: Page, *names: str) -> None:
    page.add("<p>" + " · ".join(f'<a href="{name}">{text(name)}</a>' for name in names) + "</p>")


def _lessons(page: Page, rows: list[Row]) -> None:
    held: dict[str, list[str]] = defaultdict(list)
    for row in (row for row in rows if row.lesson and "left_out" not in row.flags):
        held[row.lesson].append(row.held_by)
    table = []
    for lesson, each in sorted(held.items()):
        final, missing = each.count(""), each.count("missing")
        table.append([*map(text, (lesson, final, len(each) - final - missing, missing))])
    headings = [("Final", "مكتمل"), ("Waiting for you", "ينتظرك"), ("Missing", "لم يُسلَّم")]
    page.table([("Lesson", "الدرس"), *headings], table)


def _flagged(page: Page, row: Row) -> list[str]:
    files = "".join(f"<div>{text(r.file)} <code>{r.key}</code></div>" for r in row.records if r.key)
    notes = "".join(page.words(*words) for words in details(row))
    return [*map(text, (row.student_id, row.name, row.lesson)), files + notes]


def _alike(page: Page, rows: list[Row]) -> None:
    questions: dict[str, Answered] = defaultdict(list)
    for row in rows:
        for item in (item for item in row.items if item.written):
            questions[f"{row.lesson}, {item.name}"].append((row, item))
    table = []
    for question, group in questions.items():
        for found in similar.alike([row.answer(item).text or "" for row, item in group]):
            members = [group[position] for position in found]
            if len({row.student for row, _ in members}) > 1:
                links = (
                    f'<a href="written.html#{row.answer(item).keys[0]}">{text(row.label)}</a>'
                    for row, item in members
                )
                start = (members[0][0].answer(members[0][1]).text or "")[:200]
                table.append([text(question), " · ".join(links), typed(start)])
    if table:
        page.heading(2, "Written answers that are nearly the same", "إجابات مكتوبة تكاد تتطابق")
        page.add(
            page.words(
                "A reason to read them together, and no proof of copying. No mark is changed.",
                "التشابه يدعو إلى قراءتها معًا، وليس دليلًا على النقل. ولم تتغير بسببه أي درجة.",
            )
        )
        page.table([("Question", "السؤال"), ("Students", "الطلبة"), ("Begins", "مطلعها")], table)


def _difficulty(page: Page, group: Answered) -> tuple[float, list[str]] | None:
    first, item = group[0]
    marks = [mark for row, _ in group if (mark := row.mark(item)) is not None]
    if not marks or (item.written and len(marks) < len(group)):
        return None  # the empty answers alone would make an unread question look hardest
    hints = Counter(
        tuple(part["verdict"][1:])
        for row, _ in group
        for part in row.answer(item).parts
        if part["verdict"][0] == "wrong"
    )
    commonest = "".join(page.words(en, ar, f"({n}) ") for (en, ar), n in hints.most_common(1))
    share = fmean(marks) / item.points
    title = text(first.lesson) + page.words(*item.title)
    return share, [title, f'<bdi dir="ltr">{share:.0%}</bdi>', str(len(marks)), commonest]
