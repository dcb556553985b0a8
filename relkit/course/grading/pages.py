"""The pages of a marks folder: feedback for each student, the written answers, and a summary."""

import re
from collections import Counter, defaultdict
from html import escape
from statistics import fmean

from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.markup import Page, score, text, typed
from relkit.course.grading.rows import Row
from relkit.course.grading.solution import Question, digest
from relkit.course.grading.statuses import STATUSES
from relkit.course.notebook.rtl import from_rtl
from relkit.language import get_language

_SIGNS = {"right": "✔", "wrong": "✘", "blank": "○"}
_NO_ANSWER = ("No answer.", "لا إجابة.")
_NO_VALUE = ("No answer, or its cell stopped with an error.", "لا إجابة، أو توقفت خليتها بخطأ.")
_FOR_STUDENTS = ("to_mark", "timeout", "memory", "dead_kernel", "no_id")
Answered = list[tuple[Row, Question]]


def write_pages(rows: list[Row], folder: MarksFolder) -> None:
    by_page = defaultdict(list)
    for row in rows:
        if row.questions:
            row.page = _page_name(row)
            by_page[row.page].append(row)
    for name, own in by_page.items():
        folder.write(name, _feedback(own))
    folder.drop_old_feedback()
    folder.write("written.html", _written(rows))
    folder.write("summary.html", _summary(rows))


def _page_name(row: Row) -> str:
    who = row.submission
    name = re.sub("[^0-9A-Z-]", "", who.student)[:40] if who.student_id else "no-id"
    # Two notebooks with one ID may be two people's, who must not see each other's work.
    if "duplicate_id" in who.statuses:
        name += f"-{who.work[:8]}"
    elif name != who.student:
        name += f"-{digest(who.student)[:8]}"
    return f"feedback/student-{name}.html"


def _title(question: Question) -> tuple[str, str]:
    def heading(language: str) -> str:
        found = re.search(
            r"(?m)^#+ +(.*?)(?: \([^()]*\))?$", from_rtl(question.task.get(language, ""))
        )
        return re.sub("[`$*]", "", found[1]) if found else question.name

    return heading("en"), heading("ar")


def _feedback(rows: list[Row]) -> str:
    languages = {row.submission.language for row in rows}
    page, who = Page(languages.pop() if len(languages) == 1 else "both"), rows[0].submission
    page.heading(1, "Feedback on your exercises", "نتيجة تصحيح تمارينك")
    page.add(f"<p>{text(who.student_id or who.file)} &nbsp; {text(who.name)}</p>")
    for row in rows:
        page.add(f"<h2>{text(row.submission.lesson)}: {score(row.total, row.out_of)}</h2>")
        page.add(*(page.words(*STATUSES[s]) for s in row.statuses if s in _FOR_STUDENTS))
        for question in row.questions:
            page.add("<section>")
            page.heading(3, *_title(question))
            page.add(f"<b>{score(row.mark(question), question.points)}</b>")
            page.add(*_feedback_on(page, row, question), "</section>")
    return page.html(who.student_id or who.file)


def _feedback_on(page: Page, row: Row, question: Question) -> list[str]:
    if question.written:
        answer = row.submission.written(question.name)
        parts = [typed(answer) if answer else page.words(*_NO_ANSWER)]
        if comment := row.entered.get(question.name, (None, ""))[1]:
            parts += [page.words("Your lecturer's comment:", "تعليق المدرّس:"), typed(comment)]
        return parts
    code = "\n\n".join(cell.source for cell in row.submission.cells if cell.name == question.name)
    parts = [f"<pre>{escape(code[:5000])}</pre>"] if code.strip() else []
    for part in (row.parts or {})[question.name]:
        state, *words = part["verdict"]
        english, arabic = _NO_VALUE if state == "blank" else words
        sign = f'<b class="{state}">{_SIGNS[state]}</b> <code>{escape(part["name"])}</code> '
        parts.append(page.words(english, arabic, sign))
    return parts


def _by_question(rows: list[Row]) -> list[Answered]:
    groups: dict[int, Answered] = defaultdict(list)
    for row in rows:
        for question in row.questions:
            groups[id(question)].append((row, question))
    return list(groups.values())


def _written(rows: list[Row]) -> str:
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
    for group in (group for group in _by_question(rows) if group[0][1].written):
        first, question = group[0]
        page.add(f"<section><h2>{text(f'{first.submission.lesson}, {question.name}')}</h2>")
        page.add(page.prose(question.task), page.prose(question.guide))
        for row in (row for row, _ in group if row.needs_reading(question)):
            who, answer = row.submission, row.submission.written(question.name)
            page.add(
                f"<section><b>{text(who.student_id or who.file)}</b> &nbsp; {text(who.name)} "
                f"&nbsp; <code>{row.written_key(question)}</code> &nbsp; "
                f"<b>{score(row.mark(question), question.points)}</b>",
                typed(answer) if answer else page.words(*STATUSES["answer_cell_missing"]),
                "</section>",
            )
        empty = sum(not row.needs_reading(question) for row, _ in group)
        counted = page.words(
            f"Empty answers, which earn nothing: {empty}",
            f"الإجابات الفارغة، ولا درجة لها: {empty}",
        )
        page.add(f"<section>{counted}</section></section>")
    return page.html("written")


def _summary(rows: list[Row]) -> str:
    page = Page(get_language())
    page.heading(1, "The class", "نتائج الصف")
    names = ("marks.csv", "written.html", "written_marks.csv")
    page.add("<p>" + " · ".join(f'<a href="{name}">{name}</a>' for name in names) + "</p>")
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
    for status, words in STATUSES.items():
        affected = [row for row in rows if status in row.statuses]
        if affected and status not in ("graded", "to_mark"):
            page.add(f"<h2><code>{status}</code> ({len(affected)})</h2>", page.words(*words))
            page.table(
                [("ID", "الرقم"), ("Name", "الاسم"), ("Lesson", "الدرس"), ("File", "الملف")],
                (
                    [*map(text, (who.student_id, who.name, who.lesson, f"{who.file} {row.error}"))]
                    for row in affected
                    for who in [row.submission]
                ),
            )
    return page.html("summary")


def _difficulty(page: Page, group: Answered) -> tuple[float, list[str]] | None:
    first, question = group[0]
    marks = [mark for row, _ in group if (mark := row.mark(question)) is not None]
    if not marks or (question.written and len(marks) < len(group)):
        return None  # the empty answers alone would make an unread question look hardest
    hints = Counter(
        tuple(part["verdict"][1:])
        for row, _ in group
        for part in (row.parts or {}).get(question.name, [])
        if part["verdict"][0] == "wrong"
    )
    commonest = "".join(page.words(en, ar, f"({n}) ") for (en, ar), n in hints.most_common(1))
    share = fmean(marks) / question.points
    title = text(first.submission.lesson) + page.words(*_title(question))
    return share, [title, f'<bdi dir="ltr">{share:.0%}</bdi>', str(len(marks)), commonest]
