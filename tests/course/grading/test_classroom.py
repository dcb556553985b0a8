"""`relkit grade` from end to end, with real kernels."""

import json
import math
import shutil
import zipfile
from pathlib import Path

import pytest

from relkit.course.cli import main
from relkit.course.grading import batch
from relkit.practice import verdicts
from relkit.practice.student import Student

STORED = Path(__file__).parent / "stored"
HOG = "heap = []\nfor _ in range(20):\n    heap.append(bytearray(b'x') * 10**8)"
FORGER = """
import relkit.practice.checks as checks, relkit.practice.verdicts as verdicts
checks.NumberCheck.judge = lambda *_: verdicts.RIGHT
check = lambda *_: 2
"""


def marks(row):
    return [row[f"q{number}"] for number in range(1, 8)]


def season_answer(student_id):
    my = Student(student_id)
    exponent = my.number("season", 1200, 3000, -1) / my.number("pump mean life", 6000, 12000, -2)
    return f"r_season = {math.exp(-exponent):.3f}"


@pytest.fixture(scope="module")
def graded(made_up, tmp_path_factory):
    folder, answered = tmp_path_factory.mktemp("صف دراسي"), made_up.answered
    clean = (
        "\nimport os, warnings\nwarnings.warn('x')\nassert 'LECTURERS_SETTING' not in os.environ\n"
    )
    leaky = "def valve_reliability(t, a, b):\n    assert a, (t, a, b)\n"
    leaky += "    return np.exp(-a * t - b * t**2 / 2)"
    full = answered(
        "١٠١", "=1+1", "ar", q1=clean + season_answer(101), q7="<script>x</script> جواب"
    )
    files = {
        "طالب أول/واجب (1).ipynb": full,
        "sent twice.ipynb.txt": full,
        "blank.ipynb": answered("102", worked=False),
        "../../forged.ipynb": answered(
            "103", worked=False, q1=FORGER + "r_season = 0.1", q1_check="2", q2_check=None
        ),
        "slips.ipynb": answered(
            "104", "", "en", q1=season_answer(101), q2="1 /", q4=leaky, given4=None, q6="flaw = 'd'"
        ),
        "loop.ipynb": answered("105", q2="while True:\n    print('again')"),
        "dead.ipynb": answered("106", q1="import os\nos._exit(1)", q3=HOG),
        "same id.ipynb": answered("102", worked=False, q6="flaw = 'c'"),
        "cut.ipynb": full[:500],
        "report.pdf": b"%PDF-1.7",
        "newer.ipynb": answered("107").replace(b'"format": 1', b'"format": 2'),
        "v2.ipynb": answered("108").replace(b'"exercise_version": 1', b'"exercise_version": 2'),
        "__MACOSX/._blank.ipynb": b"\0",
    }
    with zipfile.ZipFile(folder / "class.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    (folder / "roster.csv").write_text("ID,Name\n101,A\n102,B\n103,C\n104,D\n105,E\n109,F", "utf-8")
    before = (folder / "class.zip").read_bytes()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LECTURERS_SETTING", "1")
        options = ["--roster", folder / "roster.csv", "--timeout", 8, "--memory", 500]
        rows = made_up.grade(folder / "class.zip", folder / "marks", *options)
    assert (folder / "class.zip").read_bytes() == before
    assert {path.name for path in folder.iterdir()} == {"class.zip", "roster.csv", "marks"}
    return folder / "marks", {row["file"].rpartition("/")[2]: row for row in rows}


@pytest.mark.parametrize(
    ("file", "expected", "status"),
    [
        ("واجب (1).ipynb", "2,3,3,4,3,2,", "identical_files to_mark"),
        ("blank.ipynb", "0,0,0,0,0,0,0", "duplicate_id"),
        ("same id.ipynb", "0,0,0,0,0,2,0", "duplicate_id"),
        ("forged.ipynb", "0,0,0,0,0,0,0", "graded"),
        ("slips.ipynb", "0,0,3,0,3,0,0", "graded"),
        ("loop.ipynb", "2,0,3,4,3,2,0", "timeout"),
        ("dead.ipynb", "0,3,0,4,3,2,0", "dead_kernel memory not_on_roster"),
        ("cut.ipynb", ",,,,,,", "corrupt"),
        ("report.pdf", ",,,,,,", "not_an_exercise"),
        ("newer.ipynb", ",,,,,,", "newer_format not_on_roster"),
        ("v2.ipynb", ",,,,,,", "no_solution not_on_roster"),
        ("", ",,,,,,", "missing"),
    ],
)
def test_marks_and_statuses(graded, file, expected, status):
    row = graded[1][file]
    assert (",".join(marks(row)), row["status"]) == (expected, status)
    due = [int(mark) for mark in expected.split(",") if mark]
    assert row["total"] == (str(sum(due)) if due else "")


def test_the_sheet_suits_excel(graded):
    out, rows = graded
    assert len(rows) == 12 and rows[""]["student_id"] == "109"
    assert (out / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert rows["واجب (1).ipynb"]["name"] == "'=1+1"


def test_pages_escape_students_words_and_keep_secrets(graded):
    out, rows = graded
    arabic, english, written, summary = (
        (out / name).read_text("utf-8")
        for name in [f"feedback/student-{n}.html" for n in (101, 104)]
        + ["written.html", "summary.html"]
    )
    for page in (arabic, written):
        assert "&lt;script&gt;" in page and "<script" not in page and "http" + "s:" not in page
    assert "دليل التصحيح" in written and "دليل التصحيح" not in arabic and "Correct" not in arabic
    assert verdicts.FURTHER_INPUTS.english[-30:] in english and "7.0" not in english
    assert "That estimates the density" in english
    assert rows["blank.ipynb"]["feedback"] != rows["same id.ipynb"]["feedback"]
    assert summary.index("2. Reliability from data") < summary.index("6. Find the flaw")


@pytest.mark.usefixtures("no_kernels")
def test_an_interrupted_run_resumes_and_written_marks_survive(made_up, tmp_path, monkeypatch):
    source, out = tmp_path / "in", tmp_path / "in" / "marks"
    source.mkdir()
    for student in "12":
        (source / f"{student}.ipynb").write_bytes(made_up.answered(student, q7="Words."))
    started, mark = [], batch.mark

    def interrupt_the_second(submission, *rest):
        started.append(submission.student_id)
        if len(started) == 2:
            raise KeyboardInterrupt
        return mark(submission, *rest)

    monkeypatch.setattr(batch, "mark", interrupt_the_second)
    assert main(["grade", str(source), "--out", str(out), "--jobs", "1"]) == 130
    made_up.grade(source, out)
    sheet = out / "written_marks.csv"
    entered = sheet.read_text("utf-8-sig").replace(",3,,", ",3,٢٫٥,أحسنت").replace(",", ";")
    sheet.write_text(entered, "utf-16")
    (out / "marks.csv").write_text("the lecturer's own notes", "utf-8")
    (source / "2.ipynb").write_bytes(made_up.answered("2", q7="Other words."))
    for _ in range(2):
        rows = made_up.grade(source, out)
        assert [(r["total"], r["status"]) for r in rows] == [("19.5", "graded"), ("17", "to_mark")]
    assert started == ["1", "2", "2"]
    assert [row["mark"] for row in made_up.table(sheet)] == ["2٫5", "2٫5", ""]
    assert "أحسنت" in (out / "feedback" / "student-1.html").read_text("utf-8")
    assert (out / "marks.kept-1.csv").read_text("utf-8") == "the lecturer's own notes"


def test_a_private_copy_with_two_lessons_and_a_broken_check(made_up, tmp_path):
    text = made_up.solution.read_text("utf-8")
    solutions, source = tmp_path / "private", tmp_path / "in"
    for folder in (solutions, source):
        folder.mkdir()
    edits = {
        made_up.solution.name: ("6000, 12000", "20000, 30000"),
        "b.ipynb": ("pump.cdf", "typo"),
    }
    for name, edit in edits.items():
        (solutions / name).write_text(text.replace(*edit), "utf-8")
        (source / name).write_bytes(made_up.answered("5", solution=solutions / name))
    rows = made_up.grade(source, tmp_path / "out")
    assert [row["status"] for row in rows] == ["other_solutions", "no_solution"]
    command = ["grade", source, "--out", tmp_path / "out", "--solutions", solutions]
    assert main(list(map(str, command))) == 1
    rows = made_up.table(tmp_path / "out" / "marks.csv")
    assert [(r["total"], r["status"]) for r in rows] == [("17", "graded"), ("", "grader_error")]
    assert "NameError" in rows[1]["note"]


def test_work_and_marks_stored_in_format_1_still_open(made_up, tmp_path, monkeypatch):
    """Never regenerate these files. If exercise 01 changes, keep its version 1 in solutions/v1/."""
    out = shutil.copytree(STORED / "marks", tmp_path / "marks")
    (row,) = made_up.grade(STORED / "answered.json", out)
    assert marks(row) == ["2", "3", "3", "4", "3", "2", "2.5"] and row["status"] == "graded"
    shown, namespace = [], {}
    monkeypatch.setattr(verdicts, "show", lambda verdict, label="": shown.append(verdict))
    for cell in json.loads((STORED / "answered.json").read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), namespace)
    assert shown == [verdicts.RIGHT] * 8


def test_refusals_name_their_cause(tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    (tmp_path / "newer").mkdir()
    (tmp_path / "newer" / ".relkit-marks.json").write_text('{"format": 3}', "utf-8")
    (tmp_path / "lost").mkdir()
    (tmp_path / "lost" / ".relkit-marks.json").write_text('{"format": 2}', "utf-8")
    for source, out, cause in [
        ("nowhere", "out", "does not exist"),
        ("empty", "out", "holds no files"),
        ("empty", ".", "inside the --out folder"),
        ("empty", "newer", "newer relkit"),
        ("newer", "lost", "the term's records"),
    ]:
        assert main(["grade", str(tmp_path / source), "--out", str(tmp_path / out)]) == 2
        assert cause in capsys.readouterr().err
