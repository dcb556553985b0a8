"""What a check says, in both languages."""

from html import escape
from typing import NamedTuple

from relkit.language import get_language, message

_LOOKS = {"right": ("✔", "#2e9e5b"), "blank": ("○", "#8a8a8a"), "wrong": ("✘", "#d9730d")}


class Verdict(NamedTuple):
    state: str  # right, blank or wrong
    english: str
    arabic: str
    #: The text of a student's own error. Feedback pages omit it: it could quote a hidden input.
    detail: str = ""


def wrong(english: str, arabic: str, detail: str = "") -> Verdict:
    return Verdict("wrong", english, arabic, detail)


RIGHT = Verdict("right", "Correct.", "إجابة صحيحة.")
BLANK = Verdict("blank", "Not answered yet.", "لم تُجب بعد.")
MISSED = wrong(
    "Not right yet. Go over each step, and round only at the end.",
    "الإجابة غير صحيحة بعد. راجع خطواتك واحدة واحدة، ولا تقرّب إلا في النهاية.",
)
CLOSE = wrong(
    "Close, but not as precise as asked. Keep every digit until the last step.",
    "إجابتك قريبة لكنها دون الدقة المطلوبة. احتفظ بالأرقام كلها حتى الخطوة الأخيرة.",
)
PERCENTAGE = wrong(
    "This looks like a percentage. Give a share between 0 and 1: write 0.25 for 25%.",
    "يبدو أنك كتبت نسبة مئوية، والمطلوب كسر بين 0 و1. اقسم على 100، فالربع مثلًا يُكتب 0.25.",
)
REVERSED = wrong(
    "The two numbers are in the wrong order. In an interval, the lower end comes first.",
    "العددان في ترتيب معكوس. في الفترة يُكتب الحد الأدنى أولًا ثم الحد الأعلى.",
)
TEXT = wrong(
    "This is text, and a number is needed. Write it without quotation marks.",
    "هذا نص والمطلوب عدد. اكتبه من غير علامتي اقتباس.",
)
NOT_A_NUMBER = wrong(
    "A number is needed here, and this is something else. Print it to see what it holds.",
    "المطلوب هنا عدد، وهذه قيمة من نوع آخر. اطبعها لترى ما فيها.",
)
NAN = wrong(
    "The result is NaN. Look for 0/0, or the logarithm or root of a negative number.",
    "الناتج قيمة غير معرّفة (NaN). ابحث عن قسمة صفر على صفر، أو لوغاريتم عدد سالب أو جذره.",
)
NOT_A_FUNCTION = wrong(
    "A function is needed here. Keep the def line, and end with return.",
    "المطلوب هنا دالة. أبقِ سطر def كما هو، وأعد الناتج بالأمر return.",
)
SOME_INPUTS = wrong(
    "Your function is right for some inputs only. Does it use all its arguments, and no "
    "variable from outside?",
    "دالتك صحيحة عند بعض المدخلات فقط. هل تستعمل كل ما يُمرَّر إليها، ولا تعتمد على متغير من خارجها؟",
)
FURTHER_INPUTS = wrong(
    "Your function passes the notebook's check, but not the further inputs used in marking.",
    "تجتاز دالتك فحص الدفتر، لكنها تخطئ عند مدخلات إضافية تُستعمل في التصحيح.",
)
OTHER_OPTION = wrong(
    "Not this one. Test each option against the lesson.",
    "ليس هذا هو الخيار الصحيح. اعرض كل خيار على ما تعلمته في الدرس.",
)
NO_ID = Verdict(
    "blank",
    "No ID is typed, so these are practice data. If you will hand this in, type your ID above "
    "and run every cell again.",
    "لم تكتب رقمك الجامعي، فهذه بيانات للتدريب. إن كنت ستسلّم الدفتر فاكتب رقمك في الأعلى "
    "ثم أعد تشغيل الخلايا كلها.",
)
ID_CHANGED = wrong(
    "Your ID has changed, and your data with it. Choose Run, then Run All Cells.",
    "تغيّر رقمك الجامعي فتغيّرت معه بياناتك. أعد تشغيل الخلايا كلها من قائمة Run.",
)


def raised(detail: str) -> Verdict:
    return wrong(
        "Your function stopped with an error. Call it yourself on a small example.",
        "توقفت دالتك بسبب خطأ. استدعِها بنفسك على مثال صغير.",
        detail,
    )


def wrong_size(needed: int, given: int) -> Verdict:
    return wrong(
        f"Numbers needed: {needed}. Numbers given: {given}. Write decimals with a point: 0.5.",
        f"عدد القيم المطلوبة {needed}، وفي إجابتك {given}. الفاصلة العشرية تُكتب نقطة، كما في 0.5.",
    )


def not_an_option(options: str) -> Verdict:
    listed = ", ".join(f'"{option}"' for option in options)
    return wrong(
        "Answer with one of these letters, in quotation marks:",
        "أجب بحرف واحد من هذه الحروف، بين علامتي اقتباس:",
        listed,
    )


def as_html(verdict: Verdict, label: str = "") -> str:
    """A box that reads well in light and dark themes, and in an untrusted notebook."""
    mark, colour = _LOOKS[verdict.state]
    name = f'<code dir="ltr">{escape(label)}</code> ' if label else ""
    languages = [("en", "ltr", "left", verdict.english), ("ar", "rtl", "right", verdict.arabic)]
    lines = [
        f'<div lang="{language}" dir="{direction}" style="text-align:{side}">'
        f'<b style="color:{colour}">{mark}</b> {name}{escape(words)}</div>'
        for language, direction, side, words in languages
        if get_language() in (language, "both")
    ]
    if verdict.detail:
        lines.append(f'<div dir="ltr"><code>{escape(verdict.detail)}</code></div>')
    style = f"border:1px solid {colour};border-radius:4px;padding:4px 10px;margin:2px 0"
    return f'<div style="{style};line-height:1.7">{"".join(lines)}</div>'


def direct_written_answers() -> None:
    """Let each line that a student writes run in its own direction, and formulas left to right.

    JupyterLab strips a style from Markdown, but keeps one that a running cell displays.
    """
    from IPython.display import display

    written = ".jp-MarkdownOutput > :is(p, ul, ol)"
    side = "rtl" if get_language() == "ar" else "ltr"
    style = (
        f"{written}, {written} li, .jp-MarkdownCell .cm-line "
        f"{{direction: {side}; unicode-bidi: plaintext; text-align: start !important}} "
        f"{written} :is(mjx-container, code) {{direction: ltr; unicode-bidi: isolate}}"
    )
    if side == "rtl":  # a line with no letter yet would start on the left
        style += ' .jp-MarkdownOutput > p::after {content: "\\200F"}'
    display({"text/html": f"<style>{style}</style>", "text/plain": ""}, raw=True)


def show(verdict: Verdict, label: str = "") -> None:
    from IPython.display import display

    words = f"{label} {message(verdict.english, verdict.arabic)} {verdict.detail}".strip()
    display({"text/html": as_html(verdict, label), "text/plain": words}, raw=True)
