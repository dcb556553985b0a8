"""No file is misread in silence, and no advice that is true of a file leads to a wrong answer.

All the files are made up. Each comes with the truth about it: a letter for each column
(t time, s status, n count, - anything else), and the status cells that mean a failure.
"""

import ast
import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import relkit as rk

CASES = Path(__file__).parent / "cases"
VALUE = r'"(?:[^"\\]|\\.)*"|\d+|\[.*?\]|\{.*?\}'
ARGUMENT = rf"\b(?:time|failed|censored|count|stress|codes|ignore|skip|decimal)=(?:{VALUE})"


def advice(message):
    """Each group of arguments that a message offers."""
    calls = re.findall(rf"{ARGUMENT}(?:, {ARGUMENT})*", message)
    keywords = (ast.parse(f"f({call})", mode="eval").body.keywords for call in calls)
    return [{word.arg: ast.literal_eval(word.value) for word in group} for group in keywords]


def listed(value):
    return value if isinstance(value, list) else [value]


@dataclass
class File:
    text: str  # a slash with spaces around it ends a line
    roles: str
    failures: str = "1"  # separated by |
    junk: tuple = ()  # rows that are no units
    header: bool = True

    def __post_init__(self):
        self.content = self.text.replace(" / ", "\n").encode()
        lines = list(enumerate(csv.reader(self.content.decode().splitlines()), 1))
        self.headers = lines.pop(0)[1] if self.header else []
        self.rows = [dict(zip(self.roles, c, strict=True)) for i, c in lines if i not in self.junk]
        self.failed = self.failures.split("|")

    def units(self):
        return [
            (float(row["t"]), "s" not in row or row["s"] in self.failed, int(row.get("n", 1)))
            for row in self.rows
            if row.get("n") != "0"
        ]

    def role(self, name):
        return self.roles[name - 1 if isinstance(name, int) else self.headers.index(name)]

    def own_codes(self):
        cells = {row.get("s") for row in self.rows}
        return {"failed": list(cells & {*self.failed}), "running": list(cells - {*self.failed})}

    def is_true(self, argument, value):
        """What somebody who knows the file would agree to."""
        flags = {row.get("s") for row in self.rows} <= {"0", "1"}
        match argument:
            case "time":
                return value != "all" and self.role(value) == "t"
            case "count":
                return self.role(value) == "n"
            case "failed":
                return self.role(value) == "s" and (not flags or self.failed == ["1"])
            case "censored":
                return self.role(value) == "s" and self.failed == ["0"]
            case "ignore":
                return all(self.role(name) == "-" for name in listed(value))
            case "skip":
                return set(value) <= set(self.junk) and bool(value) == bool(self.junk)
            case "codes":
                failed, running = ([*map(str, listed(value[side]))] for side in value)
                said = {
                    cell: cell in failed or ("any" in failed and cell not in running)
                    for cell in (row.get("s") for row in self.rows)
                }
                return "s" in self.roles and all(said[c] == (c in self.failed) for c in said)
        return False

    def readings(self, given, depth=0):
        """Follow every true piece of advice, to the end. None stands for a dead end."""
        assert depth < 6, "the advice goes round in a circle"
        try:
            data = rk.read(self.content, **given)
        except rk.InputError as refusal:
            ways = advice(refusal.english)
            assert advice(refusal.arabic) == ways
        else:
            return [list(zip(data.time, data.failed, data.count, strict=True))]
        for way in ways:
            if way.get("codes", {}).get("failed") == [...]:
                way["codes"] = self.own_codes()
        true = [way for way in ways if all(self.is_true(*item) for item in way.items())]
        return [end for way in true for end in self.readings(given | way, depth + 1)] or [None]


def table(header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return " / ".join([header, *rows])


T, S, N = [400, 650, 900, 1300, 1500, 1720], [1, 0, 1, 1, 0, 1], [2, 5, 3, 1, 9, 1]
ID, COST = range(1, 7), [120, 85, 430, 15, 85, 260]
AGE, WEEKS = [34, 41, 27, 58, 45, 30], [5, 52, 19, 33, 52, 11]
DATES = ["2021-03-04", "", "2021-06-11", "2021-09-02", "", "2022-01-19"]


def coded(failed, running):
    return [failed if flag else running for flag in S]


COUNT_HEADERS = (
    "n_events|Number in State|No. of items|weight|عدد الأجهزة|number of events|# items|w|nobs|"
    "Qty failed or suspended|Anzahl|effectif|تعداد|الأجهزة|pumps|k|zzz|المفردات|cases|"
    "Units in group"
)
TIME_HEADERS = "week|Survival|futime|follow-up|os|semaine|zzz|الأسبوع|البقاء|الصمود|mileage|y"
ID_HEADERS = "ID|Serial number|Unit no.|pump|#|No.|zzz||رقم المضخة|الجهاز|ت|Asset tag"
COST_HEADERS = "cost|Repair cost ($)|failure cost|cost per hour|الكلفة|تكلفة الإصلاح|€"
WIDE = range(10, 190, 10), S * 3, [0, 1, 2] * 6, AGE * 3
STATUS_HEADERS = "returned|d|falhou|zzz|أُرجع|arrest|الاستبدال"

ASKED = [
    *(File(table(f"time,event,{h}", T, S, N), "tsn") for h in COUNT_HEADERS.split("|")),
    *(File(table(f"{h},الزمن", N, T), "nt") for h in COUNT_HEADERS.split("|")),
    *(File(table(f"{h},failed,age", WEEKS, S, AGE), "ts-") for h in TIME_HEADERS.split("|")),
    *(File(table(f"العمر,{h},الحالة", AGE, WEEKS, S), "-ts") for h in TIME_HEADERS.split("|")),
    *(
        File(table(f"hours,{h}", T, coded(failed, running)), "ts", str(failed))
        for h in STATUS_HEADERS.split("|")
        for failed, running in [
            (1, 0),
            (0, 1),
            (2, 1),
            (1, 2),
            ("sim", "não"),
            ("x", ""),
            ("", "*"),
        ]
    ),
    # Counts.
    File(table("Number in State,State F or S,State End Time", N, coded("F", "S"), T), "nst", "F"),
    File(table("time,status,zzz", T, S, [12, 140, 25, 18, 300, 11]), "tsn"),
    File(table("time,status,zzz", T, S, [1, 2, 1, 1, 2, 1]), "tsn"),
    File(table("time,zzz", T, [1, 2, 1, 1, 2, 1]), "tn"),
    File(table("time,y,z", T, S, [1, 2, 1, 1, 2, 1]), "tsn"),
    File(table("time,failures", T, [2, 0, 3, 1, 4, 1]), "tn"),
    File(table("time,events", T, coded(2, 1)), "ts", "2"),
    File(table("time,cens,number failed or not", T, coded(0, 1), N), "tsn", "0"),
    File(table("time,status,number of repairs,zzz", T, S, [0, 3, 1, 0, 2, 2], N), "ts-n"),
    File(table("time,status,n,count", T, S, [21] * 6, N), "ts-n"),
    File(table("time,status,n", T, S, [6] * 6), "ts-"),
    File(table("time,status,n", T, S, range(6, 0, -1)), "ts-"),
    File(table("time,status,n_failures", T, S, [2, 0, 1, 1, 0, 3]), "ts-"),
    File(table("time,status,zzz", range(1, 5001), [1] * 5000, [1] * 4999 + [700]), "tsn"),
    File(table("week,returns", range(1, 7), N), "tn"),
    File(table("time,status,p,q,zzz", *WIDE, [1, 25, 1, 2, 9, 1] * 3), "ts--n"),
    File(table("hours,f", T, [141, 131, 126, 113, 99, 80]), "tn"),
    # Times.
    File(table("repair time,zzz,failed", [2.5, 1, 4, 3.5, 2, 6], T, S), "-ts"),
    File(table("hours,zzz,failed", T, [t * 41.5 for t in T], S), "-ts"),
    File(table("time,time,failed", AGE, T, S), "-ts"),
    File(table('"life ""net""",age,failed', T, AGE, S), "t-s"),
    File(table(f"{'very ' * 15}long life,age,failed", T, AGE, S), "t-s"),
    File(table("id,sample,failed", ID, T, S), "-ts"),
    File(table("1,250,1,1", range(2, 8), T, S, N), "-tsn", header=False),
    File(table("250,0", T, S), "ts", "0", header=False),
    File(table("time,failure", AGE, [t / 7 for t in T]), "-t"),
    # Statuses.
    File(table("time,count", T, S), "ts"),
    *(
        File(table(f"machine,{h},hours", "ABCDEF", dates, T), "-st", "|".join(failures))
        for h in ("data_falha", "failure date", "تاريخ العطل", "zzz", "date")
        for dates in (DATES, [d or "-" for d in DATES], [d or "N/A" for d in DATES])
        for failures in [filter(None, DATES)]
    ),
    File(table("hours,modo", T, ["leak", "", "wear", "leak", "", "seal"]), "ts", "leak|wear|seal"),
    File(
        table("hours,zzz", T, ["leak", "none", "wear", "leak", "none", "wear"]), "ts", "leak|wear"
    ),
    File(table("hours,cause", T, [1, 0, 2, 3, 0, 2]), "ts", "1|2|3"),
    File(table("hours,status", T, [10, 20, 30, 40, 20, 10]), "ts", "10|30|40"),
    File(table("hours,failed", T, [1, 0, 0.5, 1, 0, 1]), "ts", "1|0.5"),
    File(table("hours,failed", T, [52, 40, 61, 45, 70, 38]), "tn"),
    File(table("hours,status", T, [1, 0, 2, 1, 0, 2]), "ts", "1|2"),
    File(table("hours,status", T, ["F", "S", "F", "F", "", "F"]), "ts", "F"),
    File(table("hours,status", T, [1, 0, 1, 1, "", 1]), "ts"),
    File(table("الزمن,الوصول", T, coded("خربان", "ماشي")), "ts", "خربان"),
    File(table("time,sex,d", T, [1, 2, 2, 1, 1, 2], S), "t-s"),
    File(table("time,treat,cens", T, [1, 1, 1, 0, 0, 0], S), "t-s"),
    File(table("time,status,cens", T, [1, 1, 1, 0, 0, 0], coded(0, 1)), "t-s", "0"),
    File(table("time,status,zzz", T, [1] * 3 + [0] * 3, coded("dead", "alive")), "t-s", "dead"),
    File(table("time,failed,censored", T, S, coded(0, 1)), "ts-"),
    File(table("time,a,b", T, [1, 1, 1, 0, 0, 0], [0, 1, 0, 1, 0, 1]), "t--"),
    File(table("cycles,remark", T, coded("", "run-out")), "ts", ""),
    File(table("hours,notes", T, coded("", "it did not fail")), "ts", ""),
    File(table("hours,zzz", T, ["kaputt", "läuft", "leck"] * 2), "ts", "kaputt|leck"),
    # Rows.
    File("id,time,status / -,h,- / a,5,2 / b,7,1 / c,9,2 / Total,21,", "-ts", "2", junk=(2, 6)),
    File("time / 5 / 7 / 9 / 21", "t"),
]

ORDINARY = [
    *(
        File(table(f"{h},hours,failed", ids, T, S), "-ts")
        for h in ID_HEADERS.split("|")
        for ids in (ID, [3, 1, 6, 2, 5, 4], [2, 3, 5, 8, 9, 14], [f"P-{i}" for i in ID])
    ),
    *(
        File(table(f"{time},failed,{h}", T, S, costs), "ts-")
        for time in ("hours", "age", "العمر")
        for h in COST_HEADERS.split("|")
        for costs in (COST, [4, 0, 2, 7, 0, 3], [12.5, "", 80, 7.25, "", 19])
    ),
    *(
        File(table(f"hours,{h}", T, remarks), "t-")
        for h in ("remark", "Notes", "ملاحظات", "zzz")
        for remarks in (["seal was worn", "", "", "sent to the maker", "", ""], "pqrstu")
    ),
    File(table("hours,comment", T, ["", "leak", "", "", "leak", ""]), "t-"),
    File(table("hours,repair cost", T, [12, "", 80, 7, "", 19]), "t-"),
    File(table("week,failed,cost", WEEKS, S, COST), "ts-"),
    File(table("hours,failed,weight (kg)", T, S, N), "ts-"),
    File(table("hours,failed,weight", T, S, [2.5, 3.1, 2.2, 4, 3.3, 2.9]), "ts-"),
    File(table("hours,failed,Frequency (Hz)", T, S, [50, 60, 50, 50, 60, 50]), "ts-"),
    File(table("hours,failed,batch,year", T, S, [1, 1, 2, 2, 3, 3], range(2015, 2021)), "ts--"),
    File(table("hours,failed,zzz", T, S, [1] * 6), "ts-"),
    File(table("hours,failed,zzz", T, S, AGE), "ts-"),
    File(table("hours,failed,zzz", T, S, [0, 1, 1, 0, 0, 1]), "ts-"),
    File(table("hours,failed,failure date", T, S, DATES), "ts-"),
    File(table("hours,zzz,date", T, coded("F", "S"), DATES), "ts-", "F"),
    File(table("hours,installed", T, DATES), "t-"),
    File(table("hours,supplier", T, coded("Acme", "Borg")), "t-"),
    File(table("hours,status,at risk", T, S, range(6, 0, -1)), "ts-"),
    File(table("hours,status,censoring time", T, S, [1800, 650, 990, 1700, 1500, 1900]), "ts-"),
    File(table("hours,status,count,zzz", T, S, N, [3, 1, 2, 2, 1, 4]), "tsn-"),
    File(table("rank,time,F", ID, T, [0.11, 0.26, 0.42, 0.58, 0.74, 0.89]), "-t-"),
    File(table("cycle count", T), "t"),
    File(table("time,status,p,q,zzz", *WIDE, [2, 1, 3, 1, 9, 4] * 3), "ts---"),
    File(table("zzz,failure,power_on_hours", [4000, 8000] * 3, S, T), "-st"),
    File(table("start,stop,event", [0] * 6, T, S), "-ts"),
    File(table("time,status,ecog", WEEKS * 4, S * 4, [0, 1, 2, 3] * 6), "ts-"),
]


def label(file):
    return file.text[:60]


@pytest.mark.parametrize("file", ASKED, ids=label)
def test_an_unclear_file_is_asked_about_and_true_answers_read_it_rightly(file):
    with pytest.raises(rk.InputError):
        rk.read(file.content)
    readings = file.readings({})
    assert readings == [file.units()] * len(readings)


@pytest.mark.parametrize("file", ORDINARY, ids=label)
def test_an_ordinary_file_reads_with_no_question(file):
    data = rk.read(file.content)
    assert list(zip(data.time, data.failed, data.count, strict=True)) == file.units()


FAILURES, WITHDRAWN = [2, 0, 3, 1, 1, 2], [0, 4, 1, 0, 2, 7]


@pytest.mark.parametrize(
    "text",
    [
        table("time,failures,suspensions", T, FAILURES, WITHDRAWN),
        table("time,failures,suspensions", T, FAILURES, [0, 1, 1, 0, 0, 1]),
        table("time,failed,censored", T, [1, 0, 1, 1, 0, 1], [0, 1, 1, 0, 1, 0]),
        table("time,n.risk,n.event", T, [23, 21, 17, 13, 12, 9], FAILURES),
        table("time,No. at risk,No. failed", T, [23, 21, 17, 13, 12, 9], FAILURES),
        table("time,count,n_censored", T, FAILURES, WITHDRAWN),
        table("الزمن,عدد الأعطال,عدد الوحدات المراقبة", T, FAILURES, WITHDRAWN),
        table("hours,inspected,failed", T, [39, 53, 33, 73, 30, 39], FAILURES),
        table("time,removed", T, WITHDRAWN),
        table("i,x,R_i", ID, T, WITHDRAWN),
        table("الزمن,الوحدات المسحوبة", T, WITHDRAWN),
        table("failure times,suspension times", T, [t + 35 for t in T]),
    ],
    ids=lambda text: text[:40],
)
def test_survivors_kept_in_a_column_of_their_own_are_never_dropped(text):
    """Only a claim that the column is something else, by ignore or codes, gets past."""
    content, calls = text.replace(" / ", "\n").encode(), [{}]
    for given in calls:
        with pytest.raises(rk.InputError) as refusal:
            rk.read(content, **given)
        ways = advice(refusal.value.english)
        calls += [given | way for way in ways if not way.keys() & {"ignore", "codes", *given}]
    assert "rows of their own" in refusal.value.english


def test_the_start_of_an_interval_is_not_offered_as_the_time():
    with pytest.raises(rk.InputError, match="difference of two columns") as refusal:
        rk.read(table("start,stop,event", WEEKS, T, S).replace(" / ", "\n").encode())
    assert advice(refusal.value.english) == [{"time": "stop"}]


@pytest.mark.parametrize(
    "text, options, cause",
    [
        (table("time,status,k", T, S, [2, 0, 1, 1, 0, 3]), {"count": "k"}, "failures, not units"),
        ("t,x / 5,leak / 7, / 9,running", {"failed": "x"}, "Row 4.*does not list"),
        ("t,status / 5,Interval / 7,Right", {}, "only right censoring"),
        ("t,x / 5,leak / 7, / 9,-", {"failed": "x"}, "Row 4.*does not list"),
    ],
)
def test_what_no_argument_can_settle_is_refused(text, options, cause):
    codes = {"codes": {"failed": "any", "running": ""}} if "failed" in options else {}
    with pytest.raises(rk.InputError, match=cause):
        rk.read(text.replace(" / ", "\n").encode(), **options, **codes)


@pytest.mark.parametrize(
    "text", ["t,status / 5,1 / 7, / 9,1", "t,status / 5,1 / 7,2 / 9,2", "5, 7x, 9 / 11, 12, 15"]
)
def test_skipping_is_not_offered_where_it_would_lose_an_outcome_or_good_times(text):
    with pytest.raises(rk.InputError) as refusal:
        rk.read(text.replace(" / ", "\n").encode(), time="all" if text[0] == "5" else None)
    assert "skip=" not in refusal.value.english


@pytest.mark.parametrize(
    "text",
    [
        "[35, 410, 760]",
        "x <- c(35,\n410,\n760)",
        "t = np.array([35., 410., 760.])",
        "{35 410 760}",
    ]
    + ["(35\r\n410\r\n760)\r\n", "```\n[35,410,760]\n```", "| time |\n|---|\n| 35 |\n|410|\n|760|"],
)
def test_a_pasted_list_loses_no_value(text):
    assert list(rk.read(text.encode()).time) == [35, 410, 760]


@pytest.mark.parametrize("first", ["[35", "~35", "*35", "x = [35", "c(35", "about 35", "$35"])
def test_a_first_value_with_something_stuck_to_it_is_no_header(first):
    with pytest.raises(rk.InputError, match="Row 1"):
        rk.read(f"{first}\n410\n760".encode())


@pytest.mark.parametrize(
    "name, given, answer, n, r, weibull",
    [
        ("count_header", {}, {"count": "n_events"}, 20, 6, (1.775837, 2248.28)),
        ("number_of_events", {}, {"count": "number of events"}, 20, 6, (1.775837, 2248.28)),
        ("week_beside_age", {"failed": "returned"}, {"time": "week"}, 6, 4, (1.020416, 42.85187)),
        (
            "survival_is_time",
            {"censored": "Censoring"},
            {"time": "Survival"},
            6,
            4,
            (4.039923, 1.164486),
        ),
        (
            "blank_failure_date",
            {},
            {"failed": "data_falha", "codes": {"failed": "any", "running": ""}},
            6,
            4,
            (2.082562, 2624.846),
        ),
        ("bracketed_list", {}, None, 5, 5, (0.9107652, 1015.351)),
        ("zero_count", {}, None, 10, 6, (1.96929, 427.2946)),
        ("code_fence", {}, None, 3, 2, None),
    ],
)
def test_fits_agree_with_r(name, given, answer, n, r, weibull):
    path = CASES / f"{name}.csv"
    if answer:
        with pytest.raises(rk.InputError) as refusal:
            rk.read(path, **given)
        assert answer in advice(refusal.value.english)
    data = rk.read(path, **given, **answer or {})
    assert (data.n, data.r) == (n, r)
    if weibull:
        np.testing.assert_allclose(list(rk.Weibull.mle(data).params.values()), weibull, rtol=1e-5)
