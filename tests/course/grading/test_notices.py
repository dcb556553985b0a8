"""What the grader cannot settle is put before the lecturer, and never costs a mark in silence."""

import json

import nbformat
import pytest

from relkit.course.notebook.editions import for_jupyterlab

pytestmark = pytest.mark.usefixtures("no_kernels")
WORDS = "only the bearings wear out with age"


def test_words_among_code_are_shown_for_marking(made_up, tmp_path):
    below = {
        "1": f'answer = """\n{WORDS}\n"""\nprint(answer)',
        "2": "المحامل",
        "3": "x = 1  # bearings only",
        "4": "def helper(t):\n    return t",
        "8": 'answer = "bearings"\nprint(answer)',
    }
    files = {}
    for student, source in below.items():
        notebook = json.loads(made_up.answered(student))
        made_up.insert(notebook, len(notebook["cells"]), source)
        files[student] = json.dumps(notebook)
    files["5"] = made_up.answered("5", q6_check=f'check("q6")\n# {WORDS}')
    files["6"] = made_up.answered("6", q6_check=f'check("q6")\n{WORDS}')
    files["7"] = made_up.answered("7", q6=f'flaw = "c"\n# {WORDS}')
    rows = made_up.grade(made_up.zipped(tmp_path / "in.zip", files), tmp_path / "out")
    assert [row["student_id"] for row in rows if row["status"] != "to_mark"] == ["4"]
    assert (tmp_path / "out/written.html").read_text("utf-8").count(WORDS) == 4


def private(made_up, folder, old, new):
    text = nbformat.writes(for_jupyterlab(nbformat.read(made_up.solution, 4), "both"))
    assert old in text
    folder.mkdir()
    (folder / made_up.solution.name).write_text(text.replace(old, new), "utf-8")
    return folder / made_up.solution.name


def test_another_written_question_is_flagged_either_way(made_up, tmp_path):
    own = private(made_up, tmp_path / "own", "reduce failures", "cost more")
    bare = json.loads(made_up.answered("1", solution=own, q7=WORDS)) | {"metadata": {}}
    old = made_up.answered("4", language="1.0.0", q7=WORDS).decode()
    files = {
        "1": json.dumps(bare),
        "2": made_up.answered("2", language="en", q7=WORDS),
        "3": made_up.answered("3", language="1.0.0", q7=WORDS),
        "4": old.replace("A manager wants", "Nobody wants").replace("يريد مدير", "لا يريد أحد"),
    }
    download = made_up.zipped(tmp_path / "in.zip", files)
    for out, options, expected in [("a", [], "14"), ("b", ["--solutions", own.parent], "234")]:
        rows = made_up.grade(download, tmp_path / out, *options)
        flagged = [row["student_id"] for row in rows if "other_wording" in row["status"]]
        assert flagged == list(expected)
        assert {row["total"] for row in rows} == {"17"}


def test_a_rewording_by_the_course_is_not_flagged(made_up, tmp_path, monkeypatch):
    later = private(made_up, tmp_path / "later", "A manager wants", "An owner wants")
    monkeypatch.setattr("relkit.course.grading.solution.bundled_solutions", lambda: later.parent)
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1", language="1.0.0", q7=WORDS))
    (row,) = made_up.grade(tmp_path / "a.ipynb", tmp_path / "out", "--solutions", later.parent)
    assert row["status"] == "to_mark"


@pytest.mark.parametrize(
    ("encoding", "comment", "warned"),
    [
        ("cp1251", "Хорошо", True),
        ("cp1254", "Doğru değil", True),
        ("shift_jis", "表示ポイント", True),
        ("cp1252", "إجابة جيدة", True),
        ("utf-8", "إجابة جيدة", False),
        ("cp1252", "Good", False),
    ],
)
def test_a_code_page_never_changes_a_mark(made_up, tmp_path, capsys, encoding, comment, warned):
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1", q7=WORDS))
    made_up.grade(tmp_path / "a.ipynb", tmp_path / "out")
    sheet = tmp_path / "out/written_marks.csv"
    text = f"key;comment;mark\r\n{made_up.table(sheet)[0]['key']};{comment};2,5\r\n"
    sheet.write_bytes(text.encode(encoding, "replace"))
    (row,) = made_up.grade(None, tmp_path / "out")
    assert row["total"] == "19.5"
    assert ("Windows-1256" in capsys.readouterr().out) == warned
