import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from relkit.course.notebook import code_language, lesson_shape
from relkit.course.notebook.editions import edition, for_jupyterlab

CODE = """# Survivors count too
# وتدخل الوحدات الباقية
total = 36  # months | بالأشهر
note = "# not a comment | ليس تعليقًا"
labels = [
    tr("rate", "المعدل"),
    rk.tr(
        f"{total} months, "
        "in all",
        f"الأشهر {total}",
    ),
]"""


@pytest.mark.parametrize(
    ("language", "comments", "labels"),
    [
        ("en", ["# Survivors count too", "total = 36  # months"], ["rate", "36 months, in all"]),
        ("ar", ["# وتدخل الوحدات الباقية", "total = 36  # بالأشهر"], ["المعدل", "الأشهر 36"]),
    ],
)
def test_code_keeps_one_language_and_runs_without_tr(language, comments, labels):
    code, names = code_language.in_one_language(CODE, language), {}
    exec(code, names)
    assert code.splitlines()[:2] == comments
    assert names["labels"] == labels and names["note"] == "# not a comment | ليس تعليقًا"
    assert list(code_language.problems(CODE)) == []


@pytest.mark.parametrize(
    ("code", "problem"),
    [
        ("x = 1  # one", "other language"),
        ("# واحد\n# one\nx = 1", "other language"),
        ("tr(*pair)", "two literal strings"),
        ("f\"{tr('a', 'أ')}\"", "two literal strings"),
        ("x = 1  # one | قيمة x", "no Latin letter"),
    ],
)
def test_what_cannot_be_put_in_one_language_is_reported_and_kept(code, problem):
    assert problem in next(code_language.problems(code))
    if problem != "no Latin letter":
        assert code_language.in_one_language(code, "ar") == code


def test_a_magic_or_a_cell_that_is_meant_to_fail_is_left_alone():
    for code in ("%time f()", "print((1)  # a | أ"):
        assert code_language.in_one_language(code, "en") == code


@pytest.mark.parametrize(("use", "kept"), [('tr("a", "أ")', False), ("tr(*pair)", True)])
def test_the_import_of_tr_goes_only_when_nothing_needs_it(use, kept):
    cells = [new_code_cell("import relkit as rk\nfrom relkit import tr"), new_code_cell(use)]
    assert ("tr" in edition(new_notebook(cells=cells), "en").cells[0].source) == kept


def prose(kind, text):
    return new_markdown_cell(text, metadata={"tags": [kind]})


def test_side_by_side_puts_a_formula_under_both_of_its_sentences():
    cells = [prose("en", "So"), prose("ar", "إذن"), prose("shared", "$$x$$"), prose("answer", "…")]
    pair, formula, answer = for_jupyterlab(new_notebook(cells=cells), "both").cells
    assert "So" in pair.source and "إذن" in pair.source and pair.metadata.tags == ["en", "ar"]
    assert [formula, answer] == cells[2:]
    assert for_jupyterlab(new_notebook(cells=cells), "ar").cells == cells[1:]


def folded(source):
    return new_code_cell(source, metadata={"tags": ["folded"]})


PICTURE = new_code_cell("fit.plot()", outputs=[new_output("display_data", {"image/png": ""})])


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        ([new_code_cell("rk.figure()")], "tag drawing code"),
        ([folded("rk.figure()")], "begins with `#"),
        ([prose("en", "Go"), prose("ar", "هيا"), folded("# a | أ\nrk.explore(f)")], "Predict"),
        ([PICTURE, prose("en", "**Figure 1.** A fit."), prose("ar", "تقدير")], "caption"),
        ([prose("shared", r"$$a \tag{1}$$ $$b \tag{3}$$")], "number the equations"),
    ],
)
def test_breaches_of_a_lesson_s_shape_are_reported(cells, problem):
    (found,) = lesson_shape.problems(new_notebook(cells=cells))
    assert problem in found
