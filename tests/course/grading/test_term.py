"""One marks folder through a term: later downloads, late work, and the lecturer's sheets."""

import shutil
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from relkit.course.grading.similar import alike

pytestmark = pytest.mark.usefixtures("no_kernels")
STORED = Path(__file__).parent / "stored"
ONE, TWO = "01_reliability_and_hazard", "02_monte_carlo"
ESSAY = "The hazard of a bearing rises with age, so only replacing the bearings reduces failures."


@pytest.fixture
def term(made_up, tmp_path):
    out = tmp_path / "marks"
    (tmp_path / "class.csv").write_text("id,name\n1,A\n2,B\n3,C\n", "utf-8")

    def run(name=None, files=None, *options, status=0):
        source = name and tmp_path / name
        if files:
            made_up.zipped(source, files)
        return made_up.grade(source, out, *options, status=status)

    def correct(*lines, status=0):
        text = "\n".join(["file,student_id,lesson,question,mark,reason", *lines])
        (out / "corrections.csv").write_text(text, "utf-8")
        return run(status=status)

    def enter(mark):
        sheet = out / "written_marks.csv"
        sheet.write_bytes(sheet.read_bytes().replace(b",3,,", f",3,{mark},".encode()))

    def column(*names):
        return [[row[name] for name in names] for row in made_up.table(out / "term.csv")]

    def page(name):
        return (out / name).read_text("utf-8")

    roster = ["--roster", tmp_path / "class.csv"]
    return SimpleNamespace(
        out=out, run=run, correct=correct, enter=enter, column=column, page=page, roster=roster
    )


def test_next_weeks_download_leaves_last_weeks_marks(term, made_up, tmp_path):
    first = {"a": made_up.answered("1", q7="Words."), "b": made_up.answered("2", worked=False)}
    term.run("download.zip", first, *term.roster)
    assert term.column(ONE, "total") == [["to_mark", "pending"], ["0", "0"], ["missing", "0"]]
    term.enter(2)
    private = tmp_path / "private"
    private.mkdir()
    shutil.copy(made_up.second, private)
    second = {"a": made_up.answered("1", solution=made_up.second, q7="")}
    second["c"] = made_up.answered("3", solution=made_up.second, q7="Words.")
    assert len(term.run("download.zip", second, "--solutions", private)) == 6
    assert term.column(ONE, TWO, "total", "so_far", "out_of") == [
        ["19", "17", "36", "36", "40"],
        ["0", "missing", "0", "0", "40"],
        ["missing", "to_mark", "pending", "0", "40"],
    ]
    assert ONE in term.page("feedback/student-1.html") and TWO in term.page(
        "feedback/student-1.html"
    )
    assert ONE in term.page("feedback/student-2.html")
    term.run("download.zip", first, "--solutions", private)  # the wrong solutions, by a slip
    assert term.column(ONE)[0] == ["19"]


def test_a_new_version_replaces_the_old_and_the_old_download_does_not_undo_it(
    term, made_up, capsys
):
    term.run("week.zip", {"A/x.ipynb": made_up.answered("1", worked=False)})
    (row,) = term.run("late.zip", {"A/x.ipynb": made_up.answered("1")})
    assert row["total"] == "17" and "before: 0" in row["note"]
    assert term.run("week.zip") == [row] and "passed over" in capsys.readouterr().out
    term.run("mail.zip", {"other.ipynb": made_up.answered("1", q1="...")})
    assert term.column(ONE) == [["duplicate_id"]]
    term.correct(f"{row['file_key']},none,,,,The later one counts")
    assert term.column(ONE) == [["15"]]


def test_work_that_follows_a_file_left_out_still_counts(term, made_up):
    (row,) = term.run("in.zip", {"A/x.ipynb": b"{"})
    term.correct(f"{row['file_key']},none,,,,Damaged")
    term.run("in.zip", {"A/x.ipynb": made_up.answered("1")})
    assert term.column(ONE) == [["17"]]


def test_taking_one_of_two_notebooks_out_of_the_download_settles_it(term, made_up):
    files = {"a": made_up.answered("1"), "b": made_up.answered("1", worked=False)}
    assert [row["status"] for row in term.run("in.zip", files)] == ["duplicate_id"] * 2
    assert [row["status"] for row in term.run("in.zip", {"a": files["a"]})] == ["graded"]


def test_identical_files_are_both_named_and_can_be_told_apart(term, made_up):
    files = dict.fromkeys(["A/x.ipynb", "B/x.ipynb"], made_up.answered("1"))
    row = term.run("in.zip", files, *term.roster)[0]
    assert (row["file"], row["status"]) == (
        "in.zip/A/x.ipynb | in.zip/B/x.ipynb",
        "identical_files",
    )
    assert "B/x.ipynb" in term.page("summary.html")
    term.correct("B/x.ipynb,2,,,,Sent by B", ",2,1,total,0,A copy")
    assert term.column(ONE, "flags")[:2] == [[mark, "01:identical_files"] for mark in ("17", "0")]


def test_a_renamed_download_keeps_its_marks_and_corrections(term, made_up, tmp_path):
    files = {"A/x.ipynb": made_up.answered("", q7="Words."), "B/x.ipynb": b"{"}
    term.run("first.zip", files)
    term.enter(3)
    term.correct("first.zip/A/x.ipynb,2,,,,Forgot the ID")
    (tmp_path / "first.zip").rename(tmp_path / "week 1.zip")
    shutil.unpack_archive(tmp_path / "week 1.zip", tmp_path / "unpacked" / "week 1")
    for name in ("week 1.zip", "unpacked"):
        rows = term.run(name)
        assert [(row["student_id"], row["total"]) for row in rows] == [("2", "20"), ("", "")]
    assert len(made_up.table(term.out / "written_marks.csv")) == 1


def test_late_work_gets_its_row_in_the_workbook(term, made_up):
    term.run("a.zip", {"a": made_up.answered("1", q7="Words.")})
    (line,) = made_up.table(term.out / "written_marks.csv")
    book, path = openpyxl.Workbook(), term.out / "written_marks.xlsx"
    book.active.append(["mine", *line])
    book.active.append(["kept", *{**line, "mark": 2.5}.values()])
    book.create_sheet("notes").append(["=1+1"])
    book.save(path)
    (term.out / "written_marks.csv").unlink()
    term.run("late.zip", {"b": made_up.answered("=2<", q7="Late words.")})
    book = openpyxl.load_workbook(path)
    assert book["notes"]["A1"].value == "=1+1" and book.active["A2"].value == "kept"
    assert (book.active["E3"].value, book.active["E3"].data_type) == ("=2<", "s")
    book.active["G3"] = 1
    book.save(path)
    assert [row["total"] for row in term.run()] == ["19.5", "18"]
    assert not (term.out / "written_marks.csv").exists()


def test_corrections_survive_every_run_and_show_in_feedback(term, made_up):
    files = {"a": made_up.answered("1", q1="...", q7="Words."), "b": made_up.answered("22")}
    key = term.run("in.zip", files, *term.roster)[1]["file_key"]
    lines = [",١,1,q1,1.5,<b>Right; in 2 steps", f",1,{ONE},7,3,Oral", f"{key},2,,,,A slip"]
    term.correct(*lines, ",3,01,total,12,On paper")
    typed = (term.out / "corrections.csv").read_bytes()
    rows = term.run("in.zip")
    assert [(r["student_id"], r["total"], r["status"]) for r in rows] == [
        (student, total, "corrected")
        for student, total in [("1", "19.5"), ("2", "17"), ("3", "12")]
    ]
    assert (term.out / "corrections.csv").read_bytes() == typed
    assert "from 0 to 1.5" in term.page("feedback/student-1.html")
    assert "&lt;b&gt;Right; in 2 steps" in term.page("feedback/student-1.html")
    assert "the ID typed in it, 22." in term.page("feedback/student-2.html")
    assert sorted(path.name for path in (term.out / "feedback").iterdir()) == [
        f"student-{number}.html" for number in "123"
    ]


def test_a_doubtful_correction_is_refused_by_row(term, made_up, capsys):
    term.run("in.zip", {"a": made_up.answered("1")})
    for line, cause in [
        (",1,1,q1,3,Why", "out of 2"),
        (",1,1,q9,1,Why", "choose: q1"),
        (",1,2,q1,1,Why", "no row for 1 in lesson 2"),
        (",7,1,q1,1,Why", "no row for 7"),
        (",1,1,q1,1,", "the reason is empty"),
        (",1,1,,1,Why", "to change a mark"),
        ("b,1,,,,Why", "0 files answer"),
        ("a,4.41E+11,,,,Why", "cut short"),
        (",1,1,q2,1,Why", "row 2, says otherwise"),
    ]:
        term.correct(",1,1,q2,2,Fine", line, status=2)
        said = capsys.readouterr().err
        assert "corrections.csv, row 3" in said and cause in said and "الصف 3" in said


def test_the_summary_points_out_answers_that_are_nearly_the_same(term, made_up):
    essays = [ESSAY, ESSAY.replace("so only", "thus ONLY"), "Pumps have a flat hazard. " * 3]
    term.run("in.zip", {f"{n}": made_up.answered(f"7{n}", q7=e) for n, e in enumerate(essays)})
    section = term.page("summary.html").partition("nearly the same")[2].partition("</table>")[0]
    assert [f"<bdi>7{n}<" in section for n in range(3)] == [True, True, False]
    arabic = "تتزايد مخاطرة المحمل مع العمر ولذلك فإن استبداله وحده يقلل حالات الفشل"
    respelt = arabic.replace("فإن", "فان").replace("مخاطرة", "مُخاطره")
    assert alike([arabic, "نعم", respelt, "نعم"]) == [[0, 2]]


@pytest.mark.parametrize("pages", ["kept", "moved away"])
def test_a_folder_of_the_first_release_opens_whole_without_its_download(term, made_up, pages):
    shutil.copytree(STORED / "marks", term.out)
    if pages == "moved away":
        shutil.rmtree(term.out / "feedback")
    term.run("next.zip", {"a": made_up.answered("2025001", solution=made_up.second, q7="")})
    assert term.column(ONE, TWO, "total") == [["19.5", "17", "36.5"]]
    assert "أحسنت" in term.page("feedback/student-2025001.html")
    assert (term.out / "before-upgrade/marks.csv").read_bytes() == (
        STORED / "marks/marks.csv"
    ).read_bytes()
    sheet = term.out / "written_marks.csv"
    sheet.write_bytes(sheet.read_bytes().replace(b",2.5,", b",1,"))
    term.run()
    assert term.column(ONE) == [["18"]]
    if pages == "kept":
        assert "r_season" in term.page("feedback/student-2025001.html")
        assert len(term.run("renamed.zip", {"b": (STORED / "answered.json").read_bytes()})) == 2
        assert term.column(ONE) == [["18"]]
