"""The roster and the written marks, as spreadsheets save them."""

import openpyxl
import pytest

from relkit.course.grading.folder import MarksFolder
from relkit.course.grading.roster import read_roster
from relkit.course.grading.written import read_entries
from relkit.errors import InputError

KEY = "k0123456789"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("2025001\n2025002\n", "utf-8"),
        ("Class of 2025\n\nNo.,ID number,Name\n1,2025001,A\n2,2025002,B\n", "utf-8-sig"),
        ("ت;اسم الطالب;الرقم الجامعي\n1;طالب أول;2025001\n2;طالب ثان;2025002\n", "cp1256"),
        ("الرقم\tالكود\n١\t٢٠٢٥٠٠١\n٢\t٢٠٢٥٠٠٢\n", "utf-16"),
        ('id,name\n"2,025,001",A\n02025002.00,B\n', "utf-8"),
    ],
)
def test_rosters(tmp_path, text, encoding):
    (tmp_path / "r.csv").write_text(text, encoding)
    assert list(read_roster(tmp_path / "r.csv", {"2025001"})) == ["2025001", "2025002"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\n4.41E+11,A\n", "row 2"),
        ("id,name\n1,A\n,B\n", "row 3"),
        ("a,b\n7,8\n", "which column"),
        ("id,name\n", "no students"),
    ],
)
def test_a_doubtful_roster_is_refused(tmp_path, text, cause):
    (tmp_path / "r.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match=cause):
        read_roster(tmp_path / "r.csv", {"1"})


def test_marks_saved_as_a_workbook_count_unless_they_conflict(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Mark", "Key"], [1.5, KEY]):
        book.active.append(row)
    book.save(tmp_path / "written_marks.xlsx")
    (tmp_path / "written_marks.csv").write_text(f"key,mark\n{KEY},\n", "utf-8")
    assert read_entries(tmp_path)[KEY].mark == 1.5
    (tmp_path / "written_marks.csv").write_text(f"key,mark\n{KEY},2\n", "utf-8")
    with pytest.raises(InputError, match="another mark"):
        read_entries(tmp_path)


@pytest.mark.parametrize("mark", ["3.5", "-1", "2/3", "nan"])
def test_an_impossible_mark_is_refused_by_row(made_up, no_kernels, tmp_path, capsys, mark):
    (tmp_path / "a.ipynb").write_bytes(made_up.answered("1", q7="Words."))
    made_up.grade(tmp_path / "a.ipynb", tmp_path / "out")
    sheet = tmp_path / "out/written_marks.csv"
    sheet.write_text(sheet.read_text("utf-8").replace(",3,,", f",3,{mark},"), "utf-8")
    made_up.grade(None, tmp_path / "out", status=2)
    assert "row 2: the mark is" in capsys.readouterr().err


def test_text_never_becomes_a_formula(made_up, tmp_path):
    typed = ["=1+1", " +1", "-1", "@A1", "x;=1", "1234567890123456", "طالب"]
    MarksFolder(tmp_path).write_table("t.csv", [["name"], *([each] for each in typed)])
    written = [row["name"] for row in made_up.table(tmp_path / "t.csv")]
    assert written == ["'=1+1", "' +1", "'-1", "'@A1", "x;'=1", "'1234567890123456", "طالب"]
