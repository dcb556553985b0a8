"""What must hold across the notebooks: nothing is used before it is taught, on any route."""

import ast
import posixpath
import re
from functools import cache
from pathlib import Path

import pytest

from relkit.course.authoring.notebooks import read
from relkit.course.notebook.editions import edition
from relkit.course.notebook.lesson_shape import is_folded
from relkit.course.notebook.rtl import from_rtl
from relkit.course.notebook.syllabus import reading_order

LESSONS = Path(__file__).parents[2] / "lessons"
ORDER = reading_order(LESSONS)
START = ORDER[0]
HEADS = {
    "en": {"first": "**Read first:**", "routes": "## Routes", "turn": "**Your turn.**"},
    "ar": {"first": "**اقرأ أولًا:**", "turn": "**دورك.**"},
}
each_language = pytest.mark.parametrize("language", HEADS)
after_the_start = pytest.mark.parametrize("name", ORDER[1:])


@cache
def cells(name, language):
    return edition(read(LESSONS / f"{name}.ipynb"), language).cells


def texts(name, language):
    return [from_rtl(c.source) for c in cells(name, language) if c.cell_type == "markdown"]


def linked(text, name):
    """The lessons that `text`, which stands in the notebook `name`, links to, in order."""
    targets = re.findall(r"\]\(([^)#]+)\.ipynb", text)
    paths = [posixpath.normpath(posixpath.join(posixpath.dirname(name), t)) for t in targets]
    return [path for path in paths if path in ORDER]


def needs(name, language="en"):
    if name == START:
        return []
    line = texts(name, language)[0].partition(HEADS[language]["first"])[2].split("\n\n")[0]
    return linked(line, name)


def all_needs(name):
    return {earlier for need in needs(name) for earlier in (need, *all_needs(need))}


@after_the_start
def test_a_notebook_names_what_to_read_first_and_that_comes_earlier(name):
    assert needs(name) and needs(name, "ar") == needs(name)
    assert all(ORDER.index(need) < ORDER.index(name) for need in needs(name))


@each_language
def test_every_route_meets_each_need_first_and_some_route_reaches_each_notebook(language):
    place = [HEADS["en"]["routes"] in text for text in texts(START, "en")].index(True)
    items = re.findall(r"(?m)^(?:-|\d\.) \*\*.*", texts(START, language)[place])
    routes = [[START, *linked(item, START)] for item in items]
    for route in routes:
        for i, name in enumerate(route):
            assert set(needs(name)) <= set(route[:i]), (name, route)
    assert {name for route in routes for name in route} == set(ORDER)


def called(tree):
    """The functions and methods that code calls, apart from those that it defines."""
    calls = [node.func for node in ast.walk(tree) if isinstance(node, ast.Call)]
    return {getattr(call, "attr", None) or getattr(call, "id", "") for call in calls} - {""}


def defined(tree):
    nodes = list(ast.walk(tree))
    names = {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    names |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return names | {n.id for n in nodes if isinstance(n, ast.Name) and type(n.ctx) is ast.Store}


def named_in(text):
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text))))


@each_language
@after_the_start
def test_open_code_calls_only_what_the_prose_has_named(name, language):
    taught = named_in(" ".join(t for need in all_needs(name) for t in texts(need, language)))
    untaught = set()
    for cell in cells(name, language):
        if cell.cell_type == "markdown":
            taught |= named_in(cell.source)
        elif not is_folded(cell):
            tree = ast.parse(cell.source)
            taught |= defined(tree)
            untaught |= called(tree) - taught
    assert not untaught


@pytest.mark.parametrize("name", ORDER)
def test_a_one_language_edition_has_its_code_in_that_language(name):
    english, arabic = (
        [cell.source for cell in cells(name, language) if cell.cell_type == "code"]
        for language in HEADS
    )
    for code in (*english, *arabic):
        assert "tr" not in called(ast.parse(code)) and "import tr" not in code
    comments = re.findall(r"(?m)(?:^ *|  )# (?!noqa|fmt:)(.*)", "\n".join(arabic))
    assert comments and not [comment for comment in comments if re.search("[A-Za-z]", comment)]
    # The lesson on files shows Arabic column names, which are data.
    assert name.startswith("12") or not re.search("[ء-ي]", "".join(english))


@after_the_start
def test_both_languages_ask_the_same_questions_and_answer_each(name):
    for english, arabic in zip(*(texts(name, language) for language in HEADS), strict=True):
        assert english.count(HEADS["en"]["turn"]) == arabic.count(HEADS["ar"]["turn"])
        assert english.count("<details>") == arabic.count("<details>")
    whole = "".join(texts(name, "en"))
    assert whole.count("<details>") >= whole.count(HEADS["en"]["turn"]) >= 3


@pytest.mark.parametrize("name", [name for name in ORDER[1:] if not name.startswith("papers/")])
def test_a_lesson_has_two_sliders_or_more(name):
    assert sum("rk.explore(" in cell.source for cell in cells(name, "en")) >= 2


@each_language
@pytest.mark.parametrize("name", ORDER)
def test_the_arabic_avoids_the_words_that_mislead(name, language):
    arabic = re.sub("[\u064b-\u0652]", "", " ".join(texts(name, language)))
    assert re.findall(r"الفرق المزدوج|\bمثلي\b|\bضعفي\b|نيلسون|نلسون|الشكل \d+\.\*\*", arabic) == []
    assert re.findall(r"(?<![*\w])\*[ء-ي][^*\n]*\*(?!\*)", arabic) == []  # slanted
