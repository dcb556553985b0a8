"""The words that people write in headers, status cells and totals rows, in both languages."""

import re
import unicodedata

from relkit.files.reading.sheet import Cell, tidy

_ONE_SPELLING = str.maketrans("ةىیکھٱ", "هييكها", "ـ")


def key(cell: Cell) -> str:
    """Text reduced to what tells words apart: no case, vowel marks, hamza, "ال" or punctuation."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", tidy(cell))  # FailureTime
    text = unicodedata.normalize("NFKD", text).casefold().translate(_ONE_SPELLING)
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(re.sub(r"^ال(?=..)", "", word) for word in re.findall(r"[^\W_]+", text))


def _words(listed: str) -> frozenset[str]:
    return frozenset(map(key, re.split("[,،]", listed)))


# Status cells.
FAILURE = _words(
    "f, fail, failed, failure, event, dead, died, death, broken, broke, complete, exact, observed,"
    "uncensored, not censored, not running, not working"
) | _words(
    "فشل، فشلت، فاشل، فاشلة، عطل، عاطل، عاطلة، تعطل، تعطلت، معطل، معطلة، متعطل، متعطلة، تالف،"
    "تالفة، تلف، وفاة، متوفى، ميت، لا يعمل، لا تعمل، غير مراقب، غير مراقبة"
)
RUNNING = _words(
    "s, c, running, still running, working, still working, operating, in service, suspended,"
    "suspension, susp, censored, right censored, survived, surviving, survivor, alive, ok,"
    "not failed, no failure, unfailed"
) | _words(
    "يعمل، تعمل، ما زال يعمل، ما زالت تعمل، مازال يعمل، مازالت تعمل، لا يزال يعمل، لا تزال تعمل،"
    "لايزال يعمل، لاتزال تعمل، شغال، شغالة، سليم، سليمة، صالح، صالحة، مراقب، مراقبة، مرتقب،"
    "مرتقبة، مبتور، مبتورة، معلق، معلقة، حي، لم يفشل، لم تفشل، لم يتعطل، لم تتعطل، قيد التشغيل"
)
YES = _words("1, t, true, y, yes, نعم، صح، صحيح، صواب")
NO = _words("0, false, n, no, لا، كلا، خطأ، خاطئ")

# Headers. A whole header must match, except for the words in TIME, STRESS and STATUS_LIKE.
FAILED = (FAILURE - _words("f, complete, exact")) | _words("failures, events, delta, δ, حدث")
CENSORED = RUNNING - _words("s, c")
STATUS = _words("status, state, unit status, f s, f or s, حالة، حالة الوحدة")
STATUS_LIKE = re.compile(
    r"\b(fail|cens|uncens|susp|surviv|event|status|state\b|outcome|dead|death)"
    r"|فشل|عطل|اعطال|راقب|رتقب|ارتقاب|مبتور|\bحاله\b"
)
RESULT = _words("result, condition, flag, indicator, code, نتيجة، وضع، مؤشر، رمز")
SURVIVORS = re.compile(r"\b(cens|susp)|راقب|رتقب|مبتور")
TIME = _words(
    "time, times, lifetime, lifetimes, life, lives, age, duration, ttf, tbf,"
    "زمن، أزمنة، وقت، أوقات، عمر، أعمار، مدة"
)
COUNT = _words(
    "count, counts, n, qty, quantity, freq, frequency, units, number, number of units,"
    "no of units, unit count, عدد، تكرار، تكرارات، كمية، عدد الوحدات"
)
STRESS = _words(
    "stress, voltage, volts, kv, temperature, temp, load, pressure,"
    "إجهاد، جهد، فولتية، حرارة، ضغط، حمل"
)
LABEL = _words(
    "id, no, unit, serial, index, item, row, obs, sample, specimen, i, ت، م، رقم، تسلسل، وحدة"
)
UNITS = {
    word: unit
    for unit, listed in {
        ("seconds", "ثانية"): "seconds, sec, ثانية، ثوان، ثواني",
        ("minutes", "دقيقة"): "minutes, mins, دقيقة، دقائق",
        ("hours", "ساعة"): "hours, hour, hrs, hr, h, ساعة، ساعات",
        ("days", "يوم"): "days, يوم، أيام",
        ("weeks", "أسبوع"): "weeks, أسبوع، أسابيع",
        ("months", "شهر"): "months, شهر، أشهر، شهور",
        ("years", "سنة"): "years, سنة، سنوات، سنين",
        ("cycles", "دورة"): "cycles, دورة، دورات",
        ("km", "كيلومتر"): "km, كم، كيلومتر",
        ("miles", "ميل"): "miles, أميال",
    }.items()
    for word in _words(listed)
}
# Alone, these head a column of calendar dates or of heights as often as one of lifetimes.
_NOT_ALONE = _words("h, hour, يوم، شهر، سنة، أسبوع، دورة")

TOTAL = _words(
    "total, totals, grand total, subtotal, sub total, sum, مجموع، المجموع الكلي، المجموع العام،"
    "إجمالي، الإجمالي الكلي، المجموع الفرعي"
)
SUMMARY = _words(
    "mean, average, avg, median, min, max, minimum, maximum, sd, std, stdev, variance, count,"
    "mttf, mtbf, متوسط، المتوسط الحسابي، الوسط الحسابي، معدل، وسيط، الانحراف المعياري، تباين"
)


def header_role(header: Cell) -> str | None:
    """What a header announces. "unclear" is a status that does not say what 1 means."""
    whole = key(header)
    name = key(re.sub(r"[(\[].*", "", tidy(header), flags=re.DOTALL)) or whole
    name = re.sub(r"^(is|has|هل) | (flag|indicator|1 0|0 1)$", "", name)
    exact = {"failed": FAILED, "censored": CENSORED, "status": STATUS, "count": COUNT}
    words = set(name.split())
    has_unit = any(word in UNITS for word in whole.split())
    for role, names in exact.items():
        if name in names and not has_unit:
            return role
    if words & {"status", "حاله"} or (SURVIVORS.search(name) and not words & {"or", "او"}):
        return "unclear"
    if name == "t" or words & TIME or (has_unit and whole not in _NOT_ALONE):
        return "time"
    if words & STRESS:
        return "stress"
    if words & {"date", "تاريخ", "mode", "cause", "سبب"}:
        return None
    if STATUS_LIKE.search(name):
        return "unclear"
    return "label" if words & LABEL or tidy(header) == "#" else None


def header_unit(header: Cell) -> tuple[str, str] | None:
    """The unit of time that a header names, unless it is scaled, as in "1000 hours"."""
    name = key(header)
    if re.search(r"\d|thousand|million|hundred|\bk\b|الف|الاف|\bاف\b|مليون|ملايين|مئات", name):
        return None
    units = {UNITS.get(word) or UNITS.get(word.removeprefix("بال")) for word in name.split()} - {
        None
    }
    return units.pop() if len(units) == 1 else None
