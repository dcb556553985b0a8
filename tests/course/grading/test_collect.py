"""Files as platforms, chat groups and other editors deliver them."""

import io
import json
import zipfile

import pytest

from relkit.course.grading import collect
from relkit.course.grading.collect import File, files
from relkit.course.grading.report import received
from relkit.course.grading.script import scripts
from relkit.course.grading.solution import Solution
from relkit.course.grading.submission import read_submission
from relkit.errors import InputError
from relkit.practice.key import Key
from relkit.practice.student import Student


def zipped(entries):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["cp720", "cp1256", "utf-8"])
def test_nested_archives_and_unmarked_arabic_names(tmp_path, encoding):
    name = "واجب".encode(encoding)
    inner = zipped({"x" * len(name): "1"}).replace(b"x" * len(name), name)
    (tmp_path / "a.zip").write_bytes(zipped({"b.zip": inner, "bad.zip": "no", "Thumbs.db": ""}))
    assert list(files(tmp_path, tmp_path / "out")) == [
        File("a.zip/b.zip/واجب", b"1"),
        File("a.zip/bad.zip", status="corrupt"),
    ]


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(collect, "LARGEST_FILE", 1000)
    monkeypatch.setattr(collect, "LARGEST_ARCHIVE", 5000)
    (tmp_path / "huge.zip").write_bytes(zipped({"a": "0" * 5001}))
    (tmp_path / "mixed.zip").write_bytes(zipped({"a": "0" * 1001, "b": "0"}))
    with pytest.raises(InputError, match="unpacks to more than"):
        list(files(tmp_path / "huge.zip", tmp_path / "out"))
    assert [file.status for file in files(tmp_path, tmp_path / "out")] == ["too_large"] * 2 + [""]


@pytest.mark.parametrize("typed", ["٠١٢", "“012”", "012  # mine", "' ۰۱۲ '"])
def test_an_id_counts_however_it_is_quoted(made_up, typed):
    content = made_up.answered("", student=f"student_id = {typed}")
    assert read_submission(File("a", content.decode().encode("utf-16"))).student_id == "012"


@pytest.mark.parametrize(
    "content", [b"", b"[]", b'{"cells": [1]}', b"[" * 10**5, b"\xff\x00"], ids=range(5)
)
def test_damage_is_a_status(content):
    assert read_submission(File("a.ipynb", content)).statuses == ["corrupt"]


@pytest.mark.parametrize("text", ["", "1", '["numbers", ["a"]]', '["calls", [["numbers", [1]]]]'])
def test_a_garbled_report_is_no_answer(text):
    assert received(text, calls=2) == ("other", None)


def steps_of(made_up, notebook):
    solution = Solution(made_up.solution)
    key = Key(solution.steps(hidden=True), Student("1"))
    checks = {q.name: key.checks(q.name) for q in solution.questions if not q.written}
    submission = read_submission(File("a", json.dumps(notebook).encode()))
    assert (submission.lesson, submission.statuses) == (solution.name, [])
    return scripts(submission, solution, checks)


@pytest.mark.parametrize("language", ["en", "ar", "both", "1.0.0"])
def test_an_ordinary_notebook_is_run_once_in_every_edition(made_up, language):
    notebook = json.loads(made_up.answered("1", language=language))
    bare = {"cells": [{**cell, "metadata": {}} for cell in notebook["cells"]]}
    assert len(steps_of(made_up, notebook)) == len(steps_of(made_up, bare)) == 1


def test_an_edited_given_cell_is_run_as_it_is_and_then_as_it_was(made_up):
    as_it_is, restored = steps_of(made_up, json.loads(made_up.answered("1", given2="edited")))
    assert "edited" in as_it_is and "edited" not in restored
    assert any("pump mean life" in step for step in restored)
