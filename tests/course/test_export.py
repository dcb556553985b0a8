import re

import pytest

from relkit.course.cli import main
from relkit.course.notebook import editions
from relkit.course.pages.cells import markdown_html
from relkit.course.pages.export import export
from relkit.course.pages.maths import to_mathml
from relkit.errors import InputError


def picture(page):
    return re.search(r'src="data:image/png[^"]+', page)[0]


def test_one_language_is_run_again_so_that_its_pictures_match(small_course, tmp_path, monkeypatch):
    monkeypatch.setattr(editions, "course_root", lambda: small_course)
    assert main(["export", str(tmp_path)]) == 0
    both = (tmp_path / "00_start_here.html").read_text("utf-8")
    assert main(["export", str(tmp_path), "--lang", "ar"]) == 0
    arabic = (tmp_path / "00_start_here.html").read_text("utf-8")
    for english in ("The first lesson", "Failures</span>", "Contents"):
        assert english in both and english not in arabic
    assert '<html lang="ar" dir="rtl">' in arabic
    assert picture(arabic) != picture(both)
    assert "&lt;b&gt; 42" in arabic
    assert '<a href="01_second.html#Part-two">' in both
    assert "the exercises" in both and "../exercises" not in both


def test_primers_take_their_place_and_drawing_code_stays_folded(small_course, tmp_path):
    index = export(small_course, tmp_path, "both").read_text("utf-8")
    pages = re.findall(r'href="([^"]+\.html)"', index)
    assert pages == ["00_start_here.html", "primers/python_and_numpy.html", "01_second.html"]
    first, primer = ((tmp_path / page).read_text("utf-8") for page in pages[:2])
    assert '<a href="primers/python_and_numpy.html">a primer</a>' in first
    assert '<a href="../01_second.html">On</a>' in primer and 'href="../index.html"' in primer
    assert re.search(r'<details class="folded"><summary[^>]*>Table layout', first)


def test_no_file_is_replaced_unless_export_wrote_it_as_it_stands(small_course, tmp_path):
    index = tmp_path / "index.html"
    index.write_bytes(b"my site \xff")
    with pytest.raises(InputError, match="index.html"):
        export(small_course, tmp_path, "both")
    assert list(tmp_path.iterdir()) == [index] and index.read_bytes() == b"my site \xff"
    index.unlink()
    export(small_course, tmp_path, "both")
    index.write_bytes(index.read_bytes().replace(b"<main>", b"<main>My note"))
    with pytest.raises(InputError, match="edited"):
        export(small_course, tmp_path, "both")
    assert b"My note" in index.read_bytes()


def test_markdown_leaves_formulas_and_code_alone():
    html = markdown_html("| $a|b$ | `$x$` |\n|--|--|\n| $a_1 * b_2 * c<d$ | \\$5 |")
    assert html.count("<math") == 2 and html.count("<th>") == 2
    assert "<code>$x$</code>" in html and "<td>$5</td>" in html and "<em>" not in html


@pytest.mark.parametrize(
    "latex",
    [
        r"\begin{split} a &= b \\[4pt] &= c \end{split} \tag{2}",
        r"\sum_{\substack{i \\ t_{i} < t}} \widetilde{x}",
        r"a \text{ for $t>0$ and $n$ large}",
    ],
)
def test_what_jupyterlab_accepts_is_converted(latex):
    mathml = to_mathml(latex, display=True)
    assert "<math" in mathml and "<mn>4</mn>" not in mathml


def test_an_unknown_formula_is_shown_as_typed():
    assert r"\nonesuch&lt;b" in to_mathml(r"\nonesuch<b", display=False)
