"""A student's own page: their marks, their answers, and what the lecturer changed."""

import re
from html import escape

from relkit.course.grading.markup import Page, score, text, typed
from relkit.course.grading.records import Item
from relkit.course.grading.rows import IN_DOUBT, TOTAL, Row
from relkit.course.grading.solution import digest
from relkit.course.grading.statuses import STATUSES
from relkit.practice.student import identity

_SIGNS = {"right": "✔", "wrong": "✘", "blank": "○"}
_NO_ANSWER = ("No answer.", "لا إجابة.")
_NO_VALUE = ("No answer, or its cell stopped with an error.", "لا إجابة، أو توقفت خليتها بخطأ.")
_FOR_STUDENTS = ("to_mark", "timeout", "memory", "dead_kernel", "no_id")
_SHOWN_CORRECT = (
    "Your saved notebook says Correct for an answer that failed in marking. Choose Restart Kernel "
    "and Run All Cells to see why, and tell your lecturer if it still passes.",
    "في دفترك المحفوظ حكم بصحة إجابة لم تجتز التصحيح. أعد تشغيل النواة والخلايا كلها من قائمة "
    "Kernel لتعرف السبب، وأخبر مدرّسك إن بقيت صحيحة.",
)


def page_name(row: Row) -> str:
    name = re.sub("[^0-9A-Z-]", "", row.student)[:40] if row.student_id else "no-id"
    # Two notebooks with one ID may be two people's, who must not see each other's work.
    if set(IN_DOUBT) & set(row.flags):
        name += f"-{row.record.key}"
    elif name != row.student:
        name += f"-{digest(row.student)[:8]}"
    return f"feedback/student-{name}.html"


def feedback(rows: list[Row]) -> str:
    languages = {row.record.language for row in rows if row.items}
    page = Page(languages.pop() if len(languages) == 1 else "both")
    page.heading(1, "Feedback on your exercises", "نتيجة تصحيح تمارينك")
    page.add(f"<p>{text(rows[0].label)} &nbsp; {text(rows[0].name)}</p>")
    for row in sorted(rows, key=lambda row: row.lesson):
        page.add(f"<h2>{text(row.lesson)}: {score(row.total, row.out_of)}</h2>")
        page.add(*(page.words(*STATUSES[s]) for s in row.statuses if s in _FOR_STUDENTS))
        if row.unconfirmed_names:
            page.add(page.words(*_SHOWN_CORRECT))
        page.add(*_on_owner(page, row), *_on_change(page, row, TOTAL, row.sum_of_marks))
        for item in row.items:
            page.add("<section>")
            page.heading(3, *item.title)
            page.add(f"<b>{score(row.mark(item), item.points)}</b>")
            page.add(*_on_change(page, row, item.name, row.earned(item)))
            page.add(*_on_answer(page, row, item), "</section>")
    return page.html(rows[0].label)


def _on_owner(page: Page, row: Row) -> list[str]:
    parts = []
    if row.owner_reason:
        said = (
            "Your lecturer entered this notebook under your ID:",
            "سجّل المدرّس هذا الدفتر باسمك:",
        )
        parts += [page.words(*said), typed(row.owner_reason)]
    if (other := row.record.typed_id) and identity(other) != row.student:
        english = f"It was marked on the data of the ID typed in it, {other}."
        parts.append(page.words(english, f"صُحّح الدفتر على بيانات الرقم المكتوب فيه، وهو {other}."))
    return parts


def _on_change(page: Page, row: Row, question: str, before: float | None) -> list[str]:
    if question not in row.changes:
        return []
    mark, reason = row.changes[question]
    said = f"Your lecturer set this mark to {mark:g}:", f"جعل المدرّس هذه الدرجة {mark:g}، والسبب:"
    if before is not None and before != mark:
        said = (
            f"Your lecturer changed this mark from {before:g} to {mark:g}:",
            f"عدّل المدرّس هذه الدرجة من {before:g} إلى {mark:g}، والسبب:",
        )
    return [page.words(*said), typed(reason)]


def _on_answer(page: Page, row: Row, item: Item) -> list[str]:
    answer = row.answer(item)
    if item.written:
        parts = [typed(answer.text) if answer.text else page.words(*_NO_ANSWER)]
        if comment := row.entered.get(item.name, (None, ""))[1]:
            parts += [page.words("Your lecturer's comment:", "تعليق المدرّس:"), typed(comment)]
        return parts
    parts = [f"<pre>{escape(answer.text)}</pre>"] if answer.text and answer.text.strip() else []
    for part in answer.parts:
        state, *words = part["verdict"]
        english, arabic = _NO_VALUE if state == "blank" else words
        sign = f'<b class="{state}">{_SIGNS[state]}</b> <code>{escape(part["name"])}</code> '
        parts.append(page.words(english, arabic, sign))
    return parts
