import json
import os
import shutil
import subprocess
import sys

import nbformat
import pytest

from relkit import __version__
from relkit.course.cli import main
from relkit.course.notebook import editions
from relkit.language import get_language

FIRST, SECOND = "lessons/00_start_here.ipynb", "lessons/01_second.ipynb"


@pytest.fixture
def source(small_course, tmp_path, monkeypatch):
    source = shutil.copytree(small_course, tmp_path / "source")
    monkeypatch.setattr(editions, "course_root", lambda: source)
    return source


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "مقرر المعولية 1"


@pytest.fixture
def start(source, folder, capsys):
    def start(*options, status=0, folder=folder):
        assert main(["start", str(folder), "--no-launch", *options]) == status
        return "".join(capsys.readouterr())

    return start


def add_cell(path, text):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(text))
    nbformat.write(notebook, path)


def text(path):
    return path.read_text("utf-8")


def test_the_default_is_both_languages_without_solutions(start, source, folder):
    start()
    for name in (FIRST, "exercises/01_second.ipynb", "lessons/primers/python_and_numpy.ipynb"):
        english, arabic = nbformat.read(source / name, 4).cells[:2]
        both = nbformat.read(folder / name, 4).cells[0].source
        assert both.startswith('<div style="display:flex">')
        assert 0 < both.index(english.source) < both.index(arabic.source.partition("\n")[2])
    assert text(folder / "lessons/pumps.csv") == text(source / "lessons/pumps.csv")
    assert not (folder / "solutions").exists()
    assert "added: 1." in start("--solutions")
    assert (folder / "solutions/01_second.ipynb").exists()


def test_one_language_governs_prose_tables_and_later_runs(start, folder, monkeypatch):
    start("--lang", "ar")
    assert "Files" not in start()
    lesson = text(folder / FIRST)
    assert "الدرس الأول" in lesson and "حالات الفشل</span>" in lesson
    assert "The first lesson" not in lesson and "Failures</span>" not in lesson
    monkeypatch.chdir(folder / "lessons")
    assert get_language() == "ar"


def test_a_new_version_replaces_only_what_the_learner_left_alone(start, source, folder):
    start("--lang", "en")
    add_cell(folder / FIRST, "my_work")
    mine = text(folder / FIRST)
    assert "held back" not in start()
    for name in (FIRST, SECOND):
        add_cell(source / name, "improved")
    (folder / "lessons/pumps.csv").unlink()
    said = start()
    assert "added: 1. Updated: 1." in said
    assert "newer version was held back" in said and FIRST in said and "rename" in said
    assert text(folder / FIRST) == mine
    assert "improved" in text(folder / SECOND)
    assert FIRST in start()
    (folder / FIRST).rename(folder / "lessons/mine.ipynb")
    assert "held back" not in start()
    assert "improved" in text(folder / FIRST)
    assert text(folder / "lessons/mine.ipynb") == mine


def test_another_language_is_held_back_from_changed_notebooks_but_not_opened_ones(start, folder):
    start("--lang", "ar")
    add_cell(folder / FIRST, "my_work")
    opened = nbformat.read(folder / SECOND, 4)
    opened.metadata.language_info["version"] = "3.13"
    (folder / SECOND).write_text(json.dumps(opened), "utf-8")
    said = start("--lang", "en")
    assert "language that you chose was held back" in said and SECOND not in said
    assert "my_work" in text(folder / FIRST)
    assert "The second lesson" in text(folder / SECOND)


@pytest.mark.parametrize("record", [None, "{", "[1]", '{"files": {"lessons/pumps.csv": 1}}'])
@pytest.mark.parametrize("content", [b"", b"\xff", b"[]", b'{"cells": [1]}'])
def test_damaged_files_and_lost_records_cost_no_work(start, folder, record, content):
    (folder / "lessons").mkdir(parents=True)
    (folder / FIRST).write_bytes(content)
    if record:
        (folder / ".relkit.json").write_text(record, "utf-8")
    assert FIRST in start()
    assert (folder / FIRST).read_bytes() == content
    assert (folder / SECOND).exists()


def test_refusals_say_why_in_both_languages(start, source, folder):
    said = start(status=2, folder=source / FIRST)
    assert "is a file" in said and "أعطِ اسم مجلد" in said
    assert "give another" in start(status=2, folder=source / FIRST / "below")
    assert "originals" in start("--lang", "en", status=2, folder=source)
    folder.mkdir()
    (folder / ".relkit.json").write_text('{"format": 2}', "utf-8")
    assert "newer relkit" in start(status=2)


def relkit(*arguments, encoding="utf-8"):
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    command = [sys.executable, "-m", "relkit", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, encoding=encoding)


def test_version_help_and_a_mistyped_option():
    assert relkit("--version").stdout == f"relkit {__version__}\n"
    shown = relkit().stdout
    assert all(word in shown for word in ("start", "grade", "export", "انسخ المقرر"))
    mistyped = relkit("start", "--lang", "fr")
    assert mistyped.returncode == 2 and "لعرض الخيارات" in mistyped.stderr


def test_a_legacy_code_page_gets_english(folder):
    folder.touch()
    refused = relkit("start", str(folder), "--lang", "ar", encoding="cp1252")
    assert refused.returncode == 2 and "is a file" in refused.stderr
    assert relkit("grade", "--help", encoding="cp437").returncode == 0
