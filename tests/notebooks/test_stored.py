"""What must hold for every notebook as it is stored, without running it."""

import json
import re
from pathlib import Path
from urllib.parse import unquote

import pytest

from relkit.course.authoring.notebooks import CHECKED, format_prose, problems, read
from relkit.course.notebook.outputs import WIDGET, is_text, tidy
from relkit.course.notebook.rtl import CODE, DISPLAY_MATHS, FENCE, INLINE_MATHS
from relkit.course.pages.cells import markdown_html

ROOT = Path(__file__).parents[2]
MACHINE_PATH = re.compile(
    r"(?<![\w.])/(?:tmp|home|root|work|Users|var|usr)/|\b[A-Z]:\\\\Users|site-packages"
)


def notebooks(*folders):
    paths = [path for folder in folders for path in sorted((ROOT / folder).rglob("[!.]*.ipynb"))]
    paths = [path for path in paths if ".ipynb_checkpoints" not in path.parts]
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.stem}")


written = notebooks("lessons", "solutions")
every = notebooks("lessons", "solutions", "exercises")


def cells(path, cell_type):
    return [cell for cell in read(path).cells if cell.cell_type == cell_type]


@written
def test_pairs_agree_and_code_reads_in_order(path):
    assert problems(read(path)) == []


@written
def test_prose_is_formatted(path):
    for cell in cells(path, "markdown"):
        assert cell.source == format_prose(cell)


@written
def test_formulas_avoid_what_jupyterlab_draws_wrongly(path):
    for cell in cells(path, "markdown"):
        parts = rf"(?m){FENCE}|{CODE}|\\\$|(?P<maths>{DISPLAY_MATHS}|{INLINE_MATHS})"
        for part in re.finditer(parts, cell.source):
            assert not re.search("[\u0621-\u064a]|&[lg]t;", part["maths"] or "")


@notebooks("lessons")
def test_the_reading_edition_can_draw_every_formula(path):
    html = "".join(markdown_html(cell.source) for cell in cells(path, "markdown"))
    assert re.findall(r'(?s)<code class="unconverted">(.*?)</code>', html) == []


@written
def test_it_is_stored_as_run_from_top_to_bottom(path):
    code = [cell for cell in cells(path, "code") if cell.source.strip()]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        tags = cell.metadata.get("tags", [])
        assert tidy(cell.outputs) == cell.outputs
        if cell.outputs and all(map(is_text, cell.outputs)):
            assert CHECKED in tags or "nbval-ignore-output" in tags
        if re.search(r"(?m)^@?rk\.explore\(", cell.source):
            assert any("image/png" in output.get("data", {}) for output in cell.outputs)


@every
def test_it_holds_nothing_from_the_machine_that_ran_it(path):
    notebook = read(path)
    assert notebook.metadata.kernelspec.name == "python3"
    assert notebook.metadata.relkit.format == 1
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        assert "execution" not in cell.metadata
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("image/png", None)
    text = json.dumps(notebook)
    assert WIDGET not in text
    assert MACHINE_PATH.findall(text) == []


@every
def test_relative_links_lead_to_files_that_a_learner_has(path):
    folders = {"lessons", "exercises", path.parent.name}
    for cell in cells(path, "markdown"):
        prose = re.sub(rf"(?m){FENCE}|{CODE}|{DISPLAY_MATHS}|{INLINE_MATHS}", "", cell.source)
        for link in re.findall(r'(?:\]\(|href="|src=")(?!\w+:)([^)"#\s]+)', prose):
            target = (path.parent / unquote(link)).resolve()
            assert target.exists(), link
            assert target.relative_to(ROOT.resolve()).parts[0] in folders, link
