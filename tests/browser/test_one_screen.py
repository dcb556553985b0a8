"""On a small laptop, each slider's question, controls, picture and readout are seen together."""

from pathlib import Path

import nbformat
import pytest
from lab_driver import SCROLLER, Notebook, copy_edition, jupyterlab

from relkit.course.notebook.lesson_shape import PREDICT
from relkit.course.notebook.syllabus import reading_order

LESSONS = Path(__file__).parents[2] / "lessons"
WITH_SLIDERS = [
    name
    for name in reading_order(LESSONS)
    if "rk.explore(" in (LESSONS / f"{name}.ipynb").read_text("utf-8")
]
HEIGHT = """explorer => explorer.getBoundingClientRect().bottom
    - explorer.closest('.jp-Cell').previousElementSibling.getBoundingClientRect().top"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("course")) as server:
        yield server


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_each_slider_fits_1366_by_768(browser, server, name):
    """The two-language edition is the tallest: half-width questions, and double labels."""
    path = Path(server["root_dir"], f"{Path(name).name}.ipynb")
    copy_edition(LESSONS / f"{name}.ipynb", path.parent, "both")
    lesson = nbformat.read(path, 4)
    lesson.cells = [c for c in lesson.cells if c.cell_type == "code" or PREDICT in c.source]
    nbformat.write(lesson, path)
    notebook = Notebook(browser, server, path.name, width=1366, height=768, as_started=True)
    try:
        notebook.run_all()
        room = notebook.page.locator(SCROLLER).bounding_box()["height"]
        explorers = notebook.page.locator(".relkit-explorer").all()
        heights = [round(explorer.evaluate(HEIGHT)) for explorer in explorers]
        assert len(heights) == sum(cell.source.count("rk.explore(") for cell in lesson.cells)
        assert max(heights) <= room, heights
    finally:
        notebook.close()
