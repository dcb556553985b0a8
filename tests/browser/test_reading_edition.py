"""The exported pages on a phone with no connection."""

from pathlib import Path
from urllib.parse import urlsplit

import pytest

from relkit.course.notebook.syllabus import reading_order
from relkit.course.pages.export import export

ROOT = Path(__file__).parents[2]
WIDTH = 360


@pytest.fixture
def phone(browser):
    context = browser.new_context(
        viewport={"width": WIDTH, "height": 740}, is_mobile=True, offline=True
    )
    page, requests = context.new_page(), []
    page.on("request", lambda request: requests.append(request))
    yield page
    context.close()
    assert [r.url for r in requests if r.resource_type != "document" and r.url[:5] != "data:"] == []


def check_page(page, file):
    page.goto(file.as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    page.evaluate("async () => { await document.fonts.ready }")
    assert page.evaluate("document.documentElement.scrollWidth") <= WIDTH, file.name
    assert page.locator(".unconverted").all_text_contents() == [], file.name
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    for link in page.eval_on_selector_all("a", "links => links.map(a => a.getAttribute('href'))"):
        address = urlsplit(link)
        assert address.scheme or (file.parent / address.path).exists(), link


def test_every_lesson_fits_a_phone_with_its_formulas_pictures_and_links(phone, tmp_path):
    index = export(ROOT, tmp_path, "both")
    check_page(phone, index)
    lessons = reading_order(ROOT / "lessons")
    assert phone.locator(".contents a").count() == len(lessons) > 0
    for lesson in lessons:
        check_page(phone, tmp_path / f"{lesson}.html")
        stored = (ROOT / "lessons" / f"{lesson}.ipynb").read_text("utf-8")
        assert phone.locator("img").count() >= stored.count('"role": "still"')


def test_arabic_runs_from_the_right_and_formulas_from_the_left(phone, small_course, tmp_path):
    index = export(small_course, tmp_path, "ar")
    check_page(phone, tmp_path / "00_start_here.html")
    assert phone.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]

    formula = phone.locator("math").first
    y, a, x, b = (letter.bounding_box()["x"] for letter in formula.locator("mi").all())
    assert y < a < x < b
    first_word = phone.locator("h1").evaluate(
        """heading => {
            const range = new Range();
            range.setStart(heading.firstChild, 0);
            range.setEnd(heading.firstChild, 1);
            return range.getBoundingClientRect().x;
        }"""
    )
    assert first_word > WIDTH * 0.8

    wide = phone.locator(".formula")
    assert wide.evaluate("box => box.scrollWidth > box.clientWidth")
    upper, lower = (sign.bounding_box() for sign in wide.locator("mo", has_text="=").all())
    assert upper["x"] == pytest.approx(lower["x"], abs=1) and upper["y"] < lower["y"]
    bracket = wide.locator("mo", has_text="(").first.bounding_box()
    assert bracket["height"] > 0.8 * wide.locator("mtable mtable").bounding_box()["height"]

    phone.get_by_role("link", name="التالي", exact=True).first.click()
    assert phone.locator("h1").inner_text() == "تمهيد"
    phone.get_by_role("link", name="المحتويات").first.click()
    phone.wait_for_url(index.as_uri())
    phone.emulate_media(color_scheme="dark")
    assert phone.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(20, 23, 28)"
