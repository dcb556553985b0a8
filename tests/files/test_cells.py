"""Sources, encodings, workbooks and size limits."""

import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
from ipywidgets import FileUpload
from openpyxl import Workbook

from relkit.errors import InputError
from relkit.files.reading import sheet
from relkit.files.reading.cells import read_cells
from relkit.files.reading.reader import read

# pumps.* hold a title, Arabic headers and four units.
# error.* hold the column: time, 10, #DIV/0!, 30, 45.
WORKBOOKS = Path(__file__).parent / "workbooks"


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1256"])
def test_cells_of_text_keep_their_rows(tmp_path, encoding):
    path = tmp_path / "قائمة الصف.csv"
    path.write_text("الرقم;الشعبة\n\n\u200f007 ;أ, ب\n", encoding)
    assert read_cells(path) == [["الرقم", "الشعبة"], [], ["007", "أ, ب"]]


def test_cells_of_a_workbook_are_text():
    book = workbook(a=[[], [None, "id"], [None, 20231001], [None, "٢٠٢٣"], [None, 1.5]])
    assert [row[1] for row in read_cells(saved(book))] == ["", "id", "20231001", "2023", "1.5"]


def test_a_guessed_encoding_is_told_and_can_be_overruled():
    content = "время\n5\n".encode("cp1251")
    assert "Windows-1256" in read(content).notes[-1][0]
    assert read_cells(content, encoding="cp1251")[0] == ["время"]
    with pytest.raises(InputError, match="not utf-8"):
        read(content, encoding="utf-8")


def test_damaged_utf8_is_not_taken_for_windows_1256():
    with pytest.raises(InputError, match="line 3"):
        read("الزمن,الحالة\n5,فشل\n7,يعمل".encode() + b"\xe9")


def test_uploads_and_file_objects():
    upload = FileUpload()
    with pytest.raises(InputError, match="Nothing has been uploaded"):
        read(upload)
    file = {"name": "a.csv", "type": "", "size": 5, "last_modified": 0}
    upload.set_state({"value": [file | {"content": memoryview(b"5\n7+\n")}]})
    opened = io.BytesIO(b"5\n7+\n")
    for source in (upload, upload.value, upload.value[0], upload.value[0].content, opened, opened):
        assert list(read(source).failed) == [True, False]
    with pytest.raises(InputError, match="2 files"):
        read(upload.value * 2)


def test_what_is_no_file_is_refused(tmp_path):
    for source, cause in [
        (tmp_path / "absent.csv", "no file at"),
        (tmp_path, "no file at"),
        ([5, 7], "rk.LifeData"),
        (None, "path"),
        (b"%PDF-1.7\n1 0 obj", "neither"),
        (b"<html><td>5</td>", "neither"),
        (saved(workbook(a=[[5]])).getvalue()[:900], "damaged"),
        ((WORKBOOKS / "pumps.xls").read_bytes()[:900], "damaged"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(source)


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_older_and_open_formats(ending):
    data = read(WORKBOOKS / f"pumps.{ending}")
    assert (list(data.time), list(data.failed)) == ([1200.5, 450, 87.25, 15300], [1, 0, 1, 0])


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_failed_formula_does_not_pass_for_an_empty_row(ending):
    path = WORKBOOKS / f"error.{ending}"
    if ending == "xlsx":
        path = saved(workbook(a=[["time"], [10], ["#DIV/0!"], [30], [45]]))
    with pytest.raises(InputError, match="Row 3.*formula failed"):
        read(path)
    assert list(read(path, skip=3).time) == [10, 30, 45]


def test_a_merged_title_true_and_false_and_numbers_as_text():
    rows = [["Pumps"], [], [None, "Time", "Censored"], [None, 1.234, False], [None, "2,5", True]]
    book = workbook(a=rows)
    book["a"].merge_cells("A1:C2")
    data = read(saved(book))
    assert (list(data.time), list(data.failed)) == ([1.234, 2.5], [True, False])


@pytest.mark.parametrize(
    "cell, cause",
    [
        (dt.date(2024, 1, 5), "date or a clock"),
        (dt.time(3, 30), "date or a clock"),
        (dt.timedelta(hours=30), "date or a clock"),
        (True, "not a number"),
        ("=2*4", "never calculated"),
    ],
)
def test_cells_that_only_seem_to_be_numbers(cell, cause):
    with pytest.raises(InputError, match=f"Row 4.*{cause}"):
        read(saved(workbook(a=[[], ["time"], [1], [cell], [7]])))


def test_several_sheets():
    book = workbook(about=[["Pump data"]], empty=[], first=[[5], [7]], second=[[9]])
    with pytest.raises(InputError, match='"second".*sheet="first"'):
        read(saved(book))
    assert read(saved(book), sheet="SECOND").n == read(saved(book), sheet=4).n == 1
    with pytest.raises(InputError, match="counting from 1"):
        read(saved(book), sheet=0)
    book["second"].sheet_state = "hidden"
    data = read(saved(book))
    assert data.n == 2 and 'sheet "first", and not "about"' in data.notes[-1][0]


def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "big.csv"
    with path.open("wb") as file:
        file.truncate(sheet.MAX_FILE_MB * 10**6 + 1)
    monkeypatch.setattr(Path, "read_bytes", lambda _: pytest.fail("the file was read"))
    with pytest.raises(InputError, match="100 MB"):
        read(path)


def test_too_many_rows_or_cells():
    with pytest.raises(InputError, match="2,000,000 rows"):
        read(b"5\n" * (sheet.MAX_ROWS + 1))
    with pytest.raises(InputError, match="10,000,000 cells"):
        read(b"5," * (sheet.MAX_CELLS + 1))


def test_a_workbook_that_unpacks_past_the_limit():
    file = saved(workbook(a=[[5]]))
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("xl/media/image1.bmp", b"")
        archive.getinfo("xl/media/image1.bmp").file_size = sheet.MAX_UNPACKED_MB * 10**6
    with pytest.raises(InputError, match="unpacked"):
        read(file)


def test_a_stray_far_cell_in_ods():
    gap = b'<table:table-cell table:number-columns-repeated="900"/>'
    gap = b'<table:table-row table:number-rows-repeated="20000">' + gap
    file = io.BytesIO()
    with zipfile.ZipFile(WORKBOOKS / "pumps.ods") as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<table:table-row>", gap, 1))
    with pytest.raises(InputError, match="10,000,000 cells"):
        read(file)


def test_a_stray_far_cell_is_refused_but_a_formatted_empty_one_is_harmless():
    book = workbook(a=[[5], [7]])
    book["a"]["XFD1048576"].number_format = "0.00"
    assert read(saved(book)).n == 2
    book["a"]["XFD1048576"] = "x"
    with pytest.raises(InputError, match="10,000,000 cells"):
        read(saved(book))
