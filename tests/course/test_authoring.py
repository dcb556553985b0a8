import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from relkit.course.authoring import notebooks as authoring
from relkit.course.authoring.drafts import from_draft
from relkit.course.notebook import pairs
from relkit.course.notebook.rtl import to_rtl

DRAFT = """---
relkit:
  exercise_version: 3
---

+++ en {"nbgrader": {"grade_id": "task", "locked": true}}

Mean life.

+++ ar

متوسط العمر $m$.

```{code-cell}
---
nbgrader: {grade_id: q1, points: 2}
---
import warnings, pathlib, relkit
pathlib.Path('saved.txt').write_text('')
warnings.warn(relkit.tr('far', 'بعيد'))
1+1
```

```{code-cell}
:tags: [nbval-ignore-output]

2
```

+++ answer

Mine.
"""


def prose(*cells):
    return new_notebook(cells=[new_markdown_cell(t, metadata={"tags": [k]}) for k, t in cells])


def stamped():
    notebook = prose(("en", "One"), ("ar", "واحد"), ("shared", "$$x$$"), ("answer", "Mine"))
    pairs.stamp(notebook)
    return notebook


@pytest.mark.parametrize(
    ("cells", "problem"),
    [
        ([("en", "One")], "no partner"),
        ([("ar", "واحد"), ("en", "One")], "no partner"),
        ([("note", "One")], "tag it"),
        ([("shared", "So $$x$$")], "display maths only"),
        ([("en", "One"), ("ar", "واحد")], "run `store`"),
    ],
)
def test_prose_outside_a_stamped_pair_is_reported(cells, problem):
    assert problem in pairs.problems(prose(*cells))[0]


@pytest.mark.parametrize(("side", "language"), [(0, "English"), (1, "Arabic")])
def test_a_change_to_one_side_is_reported_until_the_other_changes(side, language):
    notebook = stamped()
    notebook.cells[side].source += " 2"
    for _ in range(2):
        pairs.stamp(notebook, pairs.recorded(notebook))
        assert f"only the {language} changed" in pairs.problems(notebook)[0]
    notebook.cells[1 - side].source += " 2"
    pairs.stamp(notebook, pairs.recorded(notebook))
    assert pairs.problems(notebook) == []


def test_formatting_is_not_a_change():
    notebook = stamped()
    notebook.cells[1].source = to_rtl(notebook.cells[1].source)
    assert pairs.problems(notebook) == []


def test_a_folded_answer_gets_the_blank_lines_that_markdown_needs():
    cell = from_draft("+++ en\n<details><summary>A</summary>\n**b**</details>").cells[0]
    assert authoring.format_prose(cell) == "<details><summary>A</summary>\n\n**b**\n\n</details>"


def test_from_draft_to_notebook_and_back(tmp_path, capsys):
    first, second, path = tmp_path / "a.md", tmp_path / "b.md", tmp_path / "course/درس.ipynb"

    def run(*arguments):
        return authoring.main([str(argument) for argument in arguments])

    first.write_text(DRAFT, "utf-8")
    assert run("build", first, path) == 0
    stored, notebook = path.read_bytes(), authoring.read(path)
    english, arabic, checked, ignored, _ = notebook.cells
    assert notebook.metadata.relkit == {"format": 1, "exercise_version": 3}
    assert english.metadata.nbgrader == {"grade_id": "task", "locked": True}
    assert arabic.source == to_rtl("متوسط العمر $m$.")
    assert checked.source.endswith("1 + 1")
    assert checked.metadata.nbgrader == {"grade_id": "q1", "points": 2}
    assert checked.outputs[0].text.startswith("UserWarning: far | \u2067بعيد")
    assert checked.metadata.tags == ["nbval-check-output"]
    assert ignored.metadata.tags == ["nbval-ignore-output"]
    assert list(path.parent.iterdir()) == [path]

    assert run("draft", path, first) == 2
    assert first.read_text("utf-8") == DRAFT
    assert run("draft", path, second) == 0
    assert "+++ ar\n\nمتوسط العمر $m$.\n" in second.read_text("utf-8")
    assert run("build", second, path) == 0
    assert path.read_bytes() == stored

    first.write_text(DRAFT.replace("1+1", "1/0"), "utf-8")
    assert run("build", first, path) == 2
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert path.read_bytes() == stored

    first.write_text(DRAFT.replace("Mean life.", "Median life."), "utf-8")
    assert run("build", first, path) == 1
    assert [cell.id for cell in authoring.read(path).cells] == [cell.id for cell in notebook.cells]
    assert run("store", path) == 1
    assert run("accept", path) == 0
