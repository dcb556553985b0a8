import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relkit.course.notebook.rtl import (
    JOINED,
    LTR_BLOCK,
    LTR_SPAN,
    OPEN,
    PARAGRAPH,
    from_rtl,
    scrambled_lines,
    to_rtl,
)


def short(markdown):
    """The formatted body, with «» for a left-to-right span, ¶» aligned and ~» joined."""
    body = to_rtl(markdown).removeprefix(f"{OPEN}\n\n").removesuffix("\n\n</div>")
    body = body.replace(JOINED, "~")
    return body.replace(PARAGRAPH, "¶").replace(LTR_SPAN, "«").replace("</span>", "»")


CASES = {
    "## عنوان $R(t)$": "## عنوان «$R(t)$»",
    "نص $y=ax-b$ ثم `f(-1)`\nوسطر": "¶نص «$y=ax-b$» ثم «`f(-1)`»\nوسطر»",
    "من -3.5 و-2 إلى 1e-6 عند 170°C": "¶من «-3.5» ~و«-2»» إلى «1e-6» عند «170°C»»",
    "الصفحات 10-20 والنوع-2": "¶الصفحات 10-20 والنوع-2»",
    "إذا $a<b$ و$c>d$": "¶إذا «$a<b$» ~و«$c>d$»»»",
    "قيمة (`n`)، ثم بـ$t$.": "¶قيمة ~(«`n`»)،» ثم ~بـ«$t$».»»",
    "و**$x$** و**نص**": "¶و<strong>«$x$»</strong> و**نص**»",
    "[درس $t$](../a/-1_$.ipynb)": "¶[درس «$t$»](../a/-1_$.ipynb)»",
    "بسعر \\$5 أو \\$6": "¶بسعر \\$5 أو \\$6»",
    "- أ\n  - ب\n\n1. ج\n   د": "- ¶أ»\n  - ¶ب»\n\n1. ¶ج\n   د»",
    "> أ\n> ب": "> ¶أ\n> ب»",
    "| أ | ب |\n|---|--:|\n| $a|b$ | -1 |": "| أ | ب |\n|---|--:|\n| «$a|b$» | «-1» |",
    "أ | ب\n--|--\n1 | 2": "أ | ب\n--|--\n1 | 2",
    "نص\n$$\n- a\n\n+ b\n$$\nنص": "¶نص»\n$$\n- a\n\n+ b\n$$\n¶نص»",
    "$$a$$ حيث $b$": "¶$$a$$ حيث «$b$»»",
    "<details><summary>جواب $x$</summary>\n\nنص\n\n</details>": (
        "<details><summary>جواب «$x$»</summary>\n\n¶نص»\n\n</details>"
    ),
    "```python\nx = -1  # $a$\n\n**b**\n```\nنص": (
        f"{LTR_BLOCK}\n\n```python\nx = -1  # $a$\n\n**b**\n```\n\n</div>\n\n¶نص»"
    ),
    "أ\n\n---\n\nب": "¶أ»\n\n---\n\n¶ب»",
}


@pytest.mark.parametrize("markdown", CASES)
def test_each_construct(markdown):
    assert short(markdown) == CASES[markdown]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(st.sampled_from([*CASES, '<span style="color:red">نص</span> `</span>`']), min_size=1)
)
def test_formatting_is_undone_exactly_and_repeats_without_change(blocks):
    markdown = "\n\n".join(blocks)
    formatted = to_rtl(markdown)
    assert from_rtl(formatted) == markdown
    assert to_rtl(formatted) == formatted


def test_plain_markdown_typed_into_a_formatted_cell_is_formatted():
    edited = to_rtl("أ $a$").replace("\n\n</div>", "\n\nب $b$\n\n</div>")
    assert to_rtl(edited) == to_rtl("أ $a$\n\nب $b$")


def test_text_typed_after_the_closing_tag_is_taken_in():
    assert to_rtl(to_rtl("أ $a$") + "\n\nب $b$") == to_rtl("أ $a$\n\nب $b$")


def test_numbers_after_an_arabic_string_are_reported():
    scrambled = 'Slider(tr("Shape", "الشكل"), 0.5, 5)'
    clear = ['Slider(tr("Shape", "الشكل"), low=0.5)', 'tr("95%", "ثقة 95%")', 'f("نص",\n 5)']
    assert scrambled_lines("\n".join([*clear, scrambled])) == [scrambled]


def test_two_arabic_strings_need_a_name_between_them():
    assert scrambled_lines('Panel("أ", "ب")\nPanel(x="أ", y="ب")') == ['Panel("أ", "ب")']
