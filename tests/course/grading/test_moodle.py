"""Moodle's worksheet and download, made up in the forms that its source and language packs give."""

import csv
import zipfile

import pytest

pytestmark = pytest.mark.usefixtures("no_kernels")
LESSON = "01_reliability_and_hazard"
ENGLISH = (
    'Identifier,"Full name","ID number",Status,Grade,"Maximum Grade","Grade can be changed",'
    '"Last modified (submission)","Last modified (grade)","Feedback comments"',
    "Participant ",
)
ARABIC = (
    'المُعرَّف,"الاسم كاملا","رقم المُعرَّف",الحالة,العلامة,"أقصى علامة","يمكن تغيير الدرجة",'
    '"آخر تعديل (التسليم)","آخر تعديل (التقدير)",تعليقات',
    "المشارك",
)


def worksheet(path, ids, language=ENGLISH, first=501):
    heading, prefix = language
    lines = [
        f'"{prefix}{number}","=طالب_{number}",{student},Submitted,,50.00,Yes,"Monday, 1 May",-,- ٣'
        for number, student in enumerate(ids, first)
    ]
    path.write_text("\n".join([heading, *lines]), "utf-8-sig")
    return path


def sent(number, file="/x.ipynb"):
    return f"طالب {number}_{number}_assignsubmission_file{file}"


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def grades(out, name=LESSON):
    return [row[4] for row in read(out / f"moodle/{name}.csv")[1:]]


@pytest.mark.parametrize("language", [ENGLISH, ARABIC], ids=["en", "ar"])
def test_there_and_back(made_up, tmp_path, language):
    answered, out = made_up.answered, tmp_path / "out"
    files = {
        sent(501): answered("1"),
        sent(501, "/notes.pdf"): b"%PDF",
        sent(502, "_/x.ipynb"): answered("1"),  # a copy of another student's file
        sent(503, "_x.ipynb"): answered("33", q1="..."),
        sent(504): answered("4", q7="Words."),
        sent(505): b"{",
        sent(507): answered("", worked=False),
    }
    sheet = worksheet(tmp_path / "sheet.csv", "1234567", language)
    rows = made_up.grade(made_up.zipped(tmp_path / "in.zip", files), out, "--moodle", sheet)
    assert grades(out) == ["42.50", "", "37.50", "", "", "", "0.00"]
    assert [row["status"] for row in rows[:3]] == [
        "identical_files",
        "id_of_another identical_files",
        "mistyped_id",
    ]
    assert [row[LESSON] for row in made_up.table(out / "term.csv")] == [
        *("17", "id_of_another", "15", "to_mark", "corrupt", "missing", "0")
    ]
    before, after = read(sheet), read(out / f"moodle/{LESSON}.csv")
    assert after[0] == before[0] and after[1][1] == "'=طالب_501"
    assert [[row[0], *row[5:]] for row in after] == [[row[0], *row[5:]] for row in before]
    with zipfile.ZipFile(out / f"moodle/{LESSON}-feedback.zip") as archive:
        assert [name.split("_", 4)[1:] for name in archive.namelist()] == [
            [number, "assignsubmission", "file", "feedback.html"]
            for number in ("501", "503", "507")
        ]
        assert "15&nbsp;/&nbsp;20" in archive.read(archive.namelist()[1]).decode()
    with (out / "corrections.csv").open("a", encoding="utf-8") as corrections:
        corrections.write(f"{rows[1]['file_key']},2,,total,0,A copy\n,6,1,total,10,On paper\n")
    made_up.grade(None, out)
    assert grades(out) == ["42.50", "0.00", "37.50", "", "", "25.00", "0.00"]


def test_participant_numbers_are_enough_and_each_assignment_keeps_its_files(made_up, tmp_path):
    out, answered = tmp_path / "out", made_up.answered
    weeks = [
        (501, {sent(501): answered(""), sent(502): answered("2"), sent(503): answered("2")}),
        (601, {sent(601): answered("1", solution=made_up.second, q7="")}),
        (501, {sent(502, "/again.ipynb"): answered("8", worked=False)}),
    ]
    seen = []
    for first, files in weeks:
        sheet = worksheet(tmp_path / "sheet.csv", ["", "", ""], first=first)
        made_up.grade(made_up.zipped(tmp_path / "in.zip", files), out, "--moodle", sheet)
        seen.append(grades(out))
    assert seen == [["42.50", "", ""], ["42.50", "", ""], ["42.50", "0.00", "42.50"]]
    assert grades(out, "02_monte_carlo") == ["42.50", "", ""]
    assert len(list((out / "moodle").iterdir())) == 4


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Participant 5", "Participant 9", "No exercise came from a participant"),
        ('"Maximum Grade"', "Scale", "graded in points"),
        ("Status", "Group", "group assignment"),
        ("Participant 502", "Participant 501", "row 3: participant 501 is listed twice"),
        ("50.00", "many", "row 2"),
    ],
)
def test_a_worksheet_that_does_not_fit_is_refused(made_up, tmp_path, capsys, old, new, cause):
    sheet = worksheet(tmp_path / "sheet.csv", "12")
    sheet.write_text(sheet.read_text("utf-8").replace(old, new), "utf-8")
    source = made_up.zipped(tmp_path / "in.zip", {sent(501): made_up.answered("1")})
    made_up.grade(source, tmp_path / "out", "--moodle", sheet, status=2)
    assert cause in capsys.readouterr().err
