"""Text files as people save them: the right answer, or a refusal that shows the way out."""

import io
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relkit.errors import InputError
from relkit.files.reading.reader import read


def read_text(text, **options):
    """In these tables a slash with spaces around it ends a line."""
    return read(io.BytesIO(text.replace(" / ", "\n").encode()), **options)


def units(data):
    return " ".join(
        f"{t:.12g}{'' if f else '+'}" for t, f in zip(data.time, data.failed, strict=True)
    )


def notes(data):
    return " ".join(english for english, _ in data.notes)


@pytest.mark.parametrize(
    "text",
    [
        "time,failed / 1200.5,1 / 450,0 / 87,1",
        "TIME\tCensored / 1200.5\t0 / 450\t1 / 87\t0",
        "time;status / 1200,5;1,00 / 450;0,00 / 87;1,00",
        "sep=; / Life (h);Event / 1.200,5;TRUE / 450;FALSE / 87;TRUE",
        'hours,failed / "1,200.5",T / 450,F / 87,T',
        "time,censored / 1200.5,F / 450,T / 87,F",
        "time,censored / 1200.5,F / 450,S / 87,F",
        "time,censored / 1200.5,failed / 450,running / 87,failed",
        "time,not failed / 1200.5,no / 450,yes / 87,no",
        "time,uncensored / 1200.5,y / 450,n / 87,y",
        "time,status (0 = failed) / 1200.5,0 / 450,1 / 87,0",
        "time;failed (1=yes, 2=no) / 1200.5;1 / 450;2 / 87;1",
        "time,xyz / 1200.5,F / 450,C / 87,F",
        "No.,FailureTime,Is_Failed,failure mode / 1,1200.5,1,leak / 2,450,0, / 3,87,1,wear",
        "id,x,failed / 7,1200.5,1 / 9,450,0 / 8,87,1",
        "Pumps, 2024 / Units tested;3 /  / time;failed / 1200,5;1 / ; / 450;0 / 87;1",
        "Failure times /  / ,time,failed / ,1200.5,1 / ,450,0 / ,87,1",
        "time   failed / 1200.5   1 /   450  0 / 87 1",
        "time,failed / 1200.5,1, / 450,0, / 87,1,",
        'time,failed,note / 1200.5,1,"leak, then / a crack" / 450,0, / 87,1,',
        "الزمن؛الحالة / ١٬٢٠٠٫٥؛فَشِلَ / ٤٥٠؛ما زالت تعمل / ٨٧؛عاطلة",
        "ت،العمر بالساعات،مُراقَبة / ۱،۱۲۰۰٫۵،لا / ۲،۴۵۰،نعم / ۳،۸۷،لا",
        "\u200fزمن الفشل\u200f,الفشـــل / \u202b1200.5\u202c,1 / \xa0450 ,0 / 87,\u200e1",
        "1200.5,F / 450,S / 87,F",
        "1200.5 / 450+ / 87",
        "1200,5 / 450 + / 87",
        "time / 1 200,5 / >450 / 87",
        'time / "1200,5" / "450+" / "87"',
        "Time, hours / 1200.5 / 450+ / 87",
        "1200.5, 450+, 87",
        "Lives of three pumps: / 1200,5 450+ 87",
        'Failures / 1.2005e3 / \'450+ / ="87"',
    ],
)
def test_the_same_three_units(text):
    assert units(read_text(text)) == "1200.5 450+ 87"


RECODED = {"codes": {"failed": 2, "running": 1}}


@pytest.mark.parametrize(
    "text, cause, way_out, expected",
    [
        ('time / "1,234" / 50', "Row 2.*1234.*1.234", {"decimal": "."}, "1234 50"),
        ("time / 1,234 / 2,500", "Row 2.*1234.*1.234", {"decimal": ","}, "1.234 2.5"),
        ("time;failed / 50;1 / 1.234;0", "Row 3", {"decimal": ","}, "50 1234+"),
        ("12,5 / 14,25", "no header", {"decimal": ","}, "12.5 14.25"),
        ("run time / 1 234 / 2 500", "one number or several", {"decimal": "."}, "1234 2500"),
        ("time / 120,F,3.5 / 340,S,4.5", "no header", {"time": 1}, "120 340+"),
        ("9 4 7 / 3 8", "no header", {"time": "all"}, "9 4 7 3 8"),
        ("time,status / 5,1 / 7,2", 'Row 3.*"1", "2"', RECODED, "5+ 7"),
        ("time,z / 5,1 / 7,2", '"1", "2"', RECODED, "5+ 7"),
        ("time,failed / 5,1 / 7,", "Row 3.*empty", {"codes": {"failed": 1, "running": ""}}, "5 7+"),
        ("time,z / 5,* / 7,", "Row 2", {"codes": {"failed": "", "running": "*"}}, "5+ 7"),
        (
            "time,state / 5,leak / 7,wear / 9,fine",
            "Row 2",
            {"codes": {"failed": ["leak", "wear"], "running": "FINE"}},
            "5 7 9+",
        ),
        ("time,cens / 5,1 / 7,0", "which way", {"failed": "cens"}, "5 7+"),
        ("time,d / 5,1 / 7,0", "which way", {"censored": "d"}, "5+ 7"),
        ("time,d / 5,نعم / 7,لا", "which way", {"censored": "d"}, "5+ 7"),
        ("time,sealed / 5,1 / 7,0", "which way", {"ignore": "sealed"}, "5 7"),
        ("time,note / 5, / 7,still running today", "Row 3", {"ignore": "note"}, "5 7"),
        ("time,failure mode / 5,leak / 7,", "Row 2", {"ignore": "failure mode"}, "5 7"),
        ("الزمن,ملاحظات / 5, / 7,لم تتعطل بعد", "Row 3", {"ignore": "ملاحظات"}, "5 7"),
        ("time,result / 5,bad / 7,good / 8,bad / 9,bad", "Row 2", {"ignore": "result"}, "5 7 8 9"),
        ("time,failed,censored / 5,1,0 / 7,0,1", "More than one", {"ignore": "censored"}, "5 7+"),
        ("age,hours / 5,50 / 7,70", '"age", "hours"', {"time": "HOURS"}, "50 70"),
        ("time,time / 5,50 / 7,70", "1, 2", {"time": 2}, "50 70"),
        ("a,b / 5.5,50 / 7,70", '"a", "b"', {"time": "b"}, "50 70"),
        ("n,time / 1,50 / 2,70 / 3,90", "number the rows", {"ignore": "n"}, "50 70 90"),
        ("time,volts,temp / 5,3,40 / 7,4,50", '"volts", "temp"', {"stress": "temp"}, "5 7"),
        ("title /  / time,failed / 5,1 / ,0 / 7,0", "Row 5.*empty", {"skip": [5]}, "5 7+"),
        ("time,failed / N/A,F / 5,F", "Row 2", {"skip": 2}, "5"),
        ("1O0 / 200 / 300", "Row 1", {"skip": 1}, "200 300"),
        ("n/a / 200 / 300", "Row 1", {"skip": 1}, "200 300"),
        ("5,1 / time,failed / 7,0", "Row 1 is above", {"skip": 1}, "7+"),
        ("time,failed / 5,1 / time,failed / 7,0", "Row 3", {"skip": 3}, "5 7+"),
        ("id,time / a,5 / b,7 / Total hours:,12", "Row 4.*total", {"skip": 4}, "5 7"),
        ("الوحدة,الزمن / أ,5 / ب,7 / المتوسط,6", "Row 4.*summary", {"skip": 4}, "5 7"),
        ("time / 5 / 7 / 9 /  / 21", "Row 6.*sum", {"skip": 6}, "5 7 9"),
        ("time / 5 / 7 / 9 / 21", "Row 5.*sum", {"skip": []}, "5 7 9 21"),
        ("time,failed / 5,1 / 1,234,1", "Row 3 has 3 cells", {"skip": 3}, "5"),
        ("time,note / 5,a / 12,5, / 7,b", "Row 3 has 3 cells", {"skip": 3}, "5 7"),
        ("time,failed / 5+,0 / 5+,1", "Row 3.*still running", {"skip": 3}, "5+"),
    ],
)
def test_a_refusal_names_the_cause_and_the_argument_that_settles_it(text, cause, way_out, expected):
    with pytest.raises(InputError) as refusal:
        read_text(text)
    assert re.search(cause, refusal.value.english)
    assert re.search("[ء-ي]", refusal.value.arabic)
    for argument in way_out:
        assert f"{argument}=" in refusal.value.english and f"{argument}=" in refusal.value.arabic
    assert units(read_text(text, **way_out)) == expected


@pytest.mark.parametrize(
    "cell",
    ["-3", "−3", "nan", "inf", "1e999", "1_000", "10²", "12 h", "+12", "12*", "<12", "1.2.3"]
    + ["12:30", "2024-01-05", "#DIV/0!", "0x10", "1 2"],
)
def test_a_bad_time_is_refused_by_the_files_own_row(cell):
    with pytest.raises(InputError, match=r'Row 6, column "time".*skip=\[6\]'):
        read_text(f"Pumps /  / time,failed / 5,1 /  / {cell},1 / 7,0")


@pytest.mark.parametrize(
    "text, options, cause",
    [
        ("", {}, "empty"),
        ("time,failed", {}, "No plain number"),
        ("time;failed / 1.5;1 / 2,5;1", {}, "Row 3.*row 2.*other decimal mark"),
        ("time / 1.5", {"decimal": ","}, "Row 2.*decimal"),
        ("time,count / 5,2 / 7,-1", {}, "Row 3.*whole number"),
        ("time,count / 5,2.5", {}, "Row 2.*whole number"),
        ("time,stress / 5,2 / 7,", {}, "Row 3.*empty"),
        ("time,failed / 5,1 / 7,F", {}, "Row 3.*not clear"),
        ("time,status / 5,C / 7,S", {}, "Row 2.*not clear"),
        ("Failures,Suspensions / 50,70 / 60,80", {}, "No column is clearly"),
        ("Failure times,Censored times / 50,70 / 60,80", {}, "Censored times"),
        ("Failures / 50 / 60 / Suspensions / 70", {}, "Row 4"),
        ('time,failed,note / 5,1," / 7,0,x / 9,1,"', {}, "Row 2 opens a quotation"),
        ("time / 5", {"time": "age"}, 'The columns are "time"'),
        ("time / 5", {"time": 0}, "counting from 1"),
        ("time / 5", {"failed": True}, "does not pick"),
        ("time / 5", {"time": 1, "count": 1}, "two arguments"),
        ("time / 5", {"failed": 1, "censored": 2}, "not both"),
        ("time / 5", {"skip": [9]}, "from 1 to 2"),
        ("time / 5", {"skip": "2"}, "row numbers"),
        ("time / 5", {"decimal": ";"}, "decimal is"),
        ("time / 5", {"encoding": "arabic-windows"}, "encoding is"),
        ("time / 5", {"sheet": 1}, "no sheets"),
        ("time / 5", RECODED, "no status column"),
        ("time / 5", {"codes": {1: "failed"}}, "write it as"),
        ("time / 5", {"codes": {"failed": 1, "running": "1"}}, "one side only"),
        ("time,status / 5,1 / 7,3", RECODED, "Row 3.*does not list"),
    ],
)
def test_other_refusals(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text, **options)


def test_extreme_times_keep_every_digit():
    times = [1.2345678901234567e-12, 1e-3, 0.0, 3.3e15, 3.3e15]
    assert list(read_text(" / ".join(map(repr, times))).time) == times


def test_a_rising_grid_is_a_list():
    assert units(read_text("3, 5, 7, / 18, 43, 85, / 91")) == "3 5 7 18 43 85 91"


def test_counts_stresses_unit_and_notes():
    data = read_text(
        "Motors / id;Life (hours);Suspended;Qty;Temp °C / a;1,5;0;2;-10 / ; / b;7;1;58;150 / c;x",
        skip=6,
    )
    assert (data.n, data.r, list(data.stress), data.unit[0]) == (60, 2, [-10, 150], "hours")
    assert [english for english, _ in data.notes] == [
        'Time: column "Life (hours)". Count: column "Qty". Stress: column "Temp °C". Rows 3 to 5.',
        'Status: column "Suspended", where "0" means failed and "1" means still running.',
        'The decimal mark is the comma, so "1,5" is 1.5.',
        'Columns not used: "id".',
        "Taken as a title, row: 1.",
        "Passed over as empty, row: 4.",
        "Skipped as asked, row: 6.",
    ]
    assert all(re.search("[ء-ي]", arabic) for _, arabic in data.notes)
    assert read_text("life (1000 hours) / 5").unit is None


def test_data_taken_as_complete_say_so():
    text = notes(read_text("group,value / 10mm,1.901 / 10mm,2.132 / 20mm,1.312"))
    assert "every unit counts as failed" in text and '"10mm" and "20mm"' in text


def test_a_total_failure_is_no_totals_row():
    assert read_text("time,failed,note / 5,1,total failure / 7,0,").n == 2


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 2**32))
def test_any_mixture_of_habits_reads_as_the_clean_file_does(seed):
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    size = rng.integers(2, 12)
    time, failed = np.round(10 ** rng.uniform(-1, 7, size), 2), rng.random(size) < 0.6
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1256")
    western = ("0123456789.,", "0123456789,.", "0123456789, ")
    digits = pick(*western, *() if encoding == "cp1256" else ("٠١٢٣٤٥٦٧٨٩٫٬", "۰۱۲۳۴۵۶۷۸۹٫٬"))
    delimiter, grouping = pick(",", ";", "\t"), pick("", ",")
    header, yes, no = pick(
        ("Failed", "1", "0"),
        ("CENSORED", "false", "true"),
        ("status", "F", "S"),
        ("الحالة", "فشل", "يعمل"),
        ("مراقب", "لا", "نعم"),
    )
    order = rng.permutation(4)[: pick(4, 4, 3)]
    order = order if {0, 1} <= set(order) else [0, 1]

    def line(*cells):
        padded = (pick("", " ", "\u200f") + cells[i] + pick("", " ", "\u200e") for i in order)
        return delimiter.join(f'"{cell}"' if delimiter in cell else cell for cell in padded)

    lines = pick([], ["Pump test, 2024"], ["سجل أزمنة الفشل", ""])
    lines.append(line(pick("Time", "hours", "الزمن", "العمر (يوم)"), header, "ID", "ملاحظات"))
    for i in range(size):
        number = f"{time[i]:{grouping}.2f}".translate(str.maketrans("0123456789.,", digits))
        lines.append(line(number, yes if failed[i] else no, str(i + 1), pick("", "a; b", "c, d")))
        lines += pick([], [], [""], [delimiter * (len(order) - 1)])
    data = read(io.BytesIO(pick("\n", "\r\n", "\r").join(lines).encode(encoding)))
    assert (list(data.time), list(data.failed), data.n) == (list(time), list(failed), size)


PIECES = [
    "time",
    "failed",
    "count",
    "5",
    "1",
    "0",
    "2.5",
    "1,234",
    "F",
    "S",
    "+",
    '"',
    "-",
    "total",
]


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from(PIECES + [*",,;\t \n\n\n٫\u200f"]), max_size=25),
    st.sampled_from([{}, {}, {"time": "all"}, {"time": 1}, {"decimal": ","}, {"ignore": 1}]),
)
def test_any_text_gives_data_or_a_refusal(pieces, options):
    try:
        data = read_text("".join(pieces), **options)
    except InputError as refusal:
        assert refusal.english != refusal.arabic
    else:
        assert data.n >= 1 and data.notes


def test_importing_and_reading_text_load_nothing_heavy():
    code = (
        "import sys; from relkit.files.reading.reader import read; read(b'5');"
        "print(*{'pandas', 'matplotlib', 'python_calamine'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
