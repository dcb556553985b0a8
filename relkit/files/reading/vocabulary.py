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
    "not failed, no failure, unfailed, did not fail, runout, run out"
) | _words(
    "يعمل، تعمل، ما زال يعمل، ما زالت تعمل، مازال يعمل، مازالت تعمل، لا يزال يعمل، لا تزال تعمل،"
    "لايزال يعمل، لاتزال تعمل، شغال، شغالة، سليم، سليمة، صالح، صالحة، مراقب، مراقبة، مرتقب،"
    "مرتقبة، مبتور، مبتورة، معلق، معلقة، حي، لم يفشل، لم تفشل، لم يتعطل، لم تتعطل، قيد التشغيل"
)
YES = _words("1, t, true, y, yes, نعم، صح، صحيح، صواب")
NO = _words("0, false, n, no, لا، كلا، خطأ، خاطئ")
#: Cells that stand for an empty one.
BLANK = frozenset({"", "-", "--", "–", "—", ".", "?", "na", "n a", "nan", "nat", "null"})
NOTHING_WRONG = _words("none, nil, good, fine, intact, pass, passed, جيد، جيدة، لا يوجد، لا شيء")

# Headers. A whole header must match, except for the words in TIME, STRESS and STATUS_LIKE.
FAILED = (FAILURE - _words("f, complete, exact")) | _words("failures, events, delta, δ, حدث")
CENSORED = RUNNING - _words("s, c")
STATUS = _words("status, state, unit status, f s, f or s, حالة، حالة الوحدة")
STATUS_LIKE = re.compile(
    r"\b(fail|cens|uncens|susp|surviv|event|status|state\b|outcome|dead|death)"
    r"|فشل|عطل|اعطال|راقب|رتقب|ارتقاب|مبتور|\bحاله\b"
)
STATUS_ROLES = ("failed", "censored", "status", "unclear")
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

# Hints. These never give a column a role: they raise a question about it, or spare one.
_TIME_HINTS = _words(
    "second, minute, min, hour, day, week, wk, wks, month, mo, year, yr, yrs, cycle, mile, mileage,"
    "kilometers, kilometres, odometer, distance, revolutions, revs, usage, survival, surv, follow,"
    "followup, tenure, period, elapsed, exposure, tte, os, pfs, start, stop, end, entry, exit,"
    "begin, low, high,"
    "lower, upper, left, right, tstart, tstop, tiempo, tempo, temps, zeit, dauer, duree,"
    "horas, heures, stunden, dias, jours, tage, semanas, meses, ciclos,"
    "يوم، أسبوع، شهر، سنة، دورة، بقاء، متابعة، مسافة، فترة، عداد، بداية، نهاية، دخول، خروج"
)
START = re.compile(r"\b(t?start|begin|entry|enter|low|lower|left|from|بدايه|بدء|دخول)\b")
_PLAIN_TIME = _words(
    "t, time, times, lifetime, lifetimes, life, lives, ttf, tbf, to, of, in, at, on, or, the,"
    "until, between, failure, failures, fail, event, survival, test, operating, running, run,"
    "service, observed, censoring, suspension, زمن، أزمنة، وقت، أوقات، حتى، فشل، عطل، تشغيل،"
    "اشتغال، بقاء، حياة، اختبار"
)
_NO_LIFE = _words(
    "repair, down, downtime, ttr, mttr, wait, waiting, delay, warranty, per, إصلاح، تصليح، توقف،"
    "انتظار، صيانة، ضمان"
)
_COUNT_HINT = re.compile(
    r"^(n|nb|num|no|nr|number)( |$)|^n(event|fail|cens|risk|unit|obs)|^(w|wt|wts|f|f ?i)$"
    r"|\b(counts?|cnt|qty|quantity|freq|frequency|weights?|multiplicity|how many|items|units"
    r"|pieces|pcs|devices|cases|failures|events|deaths|returns|anzahl|menge|cantidad|quantidade"
    r"|qtde?|quantite|effectif|adet|jumlah|عدد|اعداد|تعداد|تكرار|تكرارات|كميه|وزن|اوزان|وحدات"
    r"|اجهزه|قطع|اعطال|وفيات)\b"
)
AT_RISK = re.compile(
    r"\b(at|n) ?risk|\b(remaining|entering|inspected|tested|shipped)\b|معرض|متبقي|مفحوص"
)
LEFT_RUNNING = re.compile(
    r"\b(n?cens|susp|surviv(ors|ed|ing)|remov|withdr|lost\b|unfailed|still |not failed)"
    r"|^((n|no|number)( of)?( units)? )?(running|working|alive)$|^r ?i$"
    r"|راقب|رتقب|مبتور|سحوب|منسحب|محذوف|مستبعد|باقي|ناجي|سليم"
)
_COST = _words(
    "cost, costs, price, amount, fee, charge, charges, expense, usd, eur, gbp, sar, iqd, egp, aed,"
    "dollars, costo, coste, custo, cout, kosten, preis, precio, preco, prix,"
    "كلفة، تكلفة، تكاليف، سعر، ثمن، مبلغ، أجرة، أجور، دينار، ريال، دولار، جنيه، درهم، ليرة"
)
_MEASURES = _words("kg, lb, lbs, mm, cm, hz, khz, rpm, kw, mpa, psi, كغم، كغ، كجم، ملم، سم، هرتز")
_ASIDES = _MEASURES | _words(
    "note, notes, remark, remarks, comment, comments, description, details, memo, notas, nota,"
    "observacoes, observaciones, bemerkung, bemerkungen, remarque, remarques, commentaire,"
    "observation, observations, action, info, information, text, إجراء، إجراءات، بيان، تعليقات،"
    "name, tag, ref, sn, asset, equipment, machine, device, pump, motor, fan, valve, bearing, part,"
    "component, vehicle, engine, patient, subject, rownames, unnamed, rank, order, group, batch,"
    "lot, type, model, make, brand, maker, manufacturer, supplier, vendor, site, plant, station,"
    "location, city, region, country, line, shift, operator, technician, inspector, customer,"
    "material, design, colour, color, class, category, grade, version, position, side, sex, gender,"
    "treatment, trt, arm, stage, score, rating, priority, size, length, width, height, diameter,"
    "thickness, mass, speed, power, humidity, log, ln, install, installed, installation, purchase,"
    "manufacture, manufactured, birth, pair, crew, team, capacity, room, zone, bay, rack, slot,"
    "ملاحظة، ملاحظات، تعليق، وصف، تفاصيل، اسم، مضخة، محرك، مروحة، صمام، جهاز، ماكينة، آلة، معدة،"
    "قطعة، مريض، رتبة، ترتيب، مجموعة، دفعة، وجبة، نوع، طراز، موديل، شركة، مصنع، مورد، منشأ، موقع،"
    "محطة، مدينة، منطقة، محافظة، قسم، خط، وردية، فني، مشغل، مادة، لون، فئة، صنف، جنس، علاج، معالجة،"
    "مرحلة، حجم، طول، عرض، ارتفاع، قطر، سمك، سرعة، قدرة، رطوبة، تركيب، شراء، صنع، ميلاد"
)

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
    if is_cost(tidy(header)) or (name in COUNT and _MEASURES & set(whole.split())):
        return None  # "cost per hour" is no time, and "frequency (Hz)" no count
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


def is_cost(header: str) -> bool:
    return bool(_COST & set(key(header).split()) or set(header) & set("$€£"))


def is_aside(header: str) -> bool:
    """True where the header names a thing that bears on no fit, and hints at nothing else."""
    name = key(header)
    hinted = hints_at_count(header) or STATUS_LIKE.search(name)
    return is_cost(header) or (bool(_ASIDES & set(name.split())) and not hinted)


def hints_at_count(header: str) -> bool:
    name = key(re.sub(r"^#(?= ?\w)", "number ", header))
    if name in ("no", "nr") or is_cost(header) or _MEASURES & set(name.split()):
        return False
    return bool(_COUNT_HINT.search(name)) and not re.search(r"\b(seri|id\b)|تسلسل", name)


def hints_at_time(header: str) -> bool:
    name = key(header)
    return bool(_TIME_HINTS & set(name.split()) or re.search(r"time|^t ?\d$", name))


def is_plainly_time(header: str) -> bool:
    """True for "time to failure" and "age in hours"; false for "age" and "repair time"."""
    name = key(header)
    rest = {word for word in name.split() if word.removeprefix("بال") not in UNITS} - _PLAIN_TIME
    unit = next((UNITS[word] for word in name.replace("بال", "").split() if word in UNITS), None)
    return bool(name) and (
        not rest or (bool(unit) and unit != UNITS["years"] and not rest & _NO_LIFE)
    )


def header_unit(header: Cell) -> tuple[str, str] | None:
    """The unit of time that a header names, unless it is scaled, as in "1000 hours"."""
    name = key(header)
    if re.search(r"\d|thousand|million|hundred|\bk\b|الف|الاف|\bاف\b|مليون|ملايين|مئات", name):
        return None
    units = {UNITS.get(word) or UNITS.get(word.removeprefix("بال")) for word in name.split()} - {
        None
    }
    return units.pop() if len(units) == 1 else None
