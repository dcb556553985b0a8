"""The published measurements that the lessons use, each with its unit, context and source."""

from importlib.resources import files
from typing import NamedTuple

import numpy as np

from relkit.data.lifedata import LifeData
from relkit.errors import one_of


class About(NamedTuple):
    unit: tuple[str, str]
    english: str
    arabic: str
    source: str


HOURS = ("hours", "ساعة")

CATALOGUE = {
    "aircondit_plane7": About(
        HOURS,
        "Operating hours between failures of the air conditioning on one aircraft (no. 7).",
        "ساعات التشغيل بين الأعطال المتتالية لنظام التكييف في طائرة واحدة (رقم 7).",
        "Proschan (1963)",
    ),
    "aircondit_plane9": About(
        HOURS,
        "Operating hours between failures of the air conditioning on one aircraft (no. 9).",
        "ساعات التشغيل بين الأعطال المتتالية لنظام التكييف في طائرة واحدة (رقم 9).",
        "Proschan (1963)",
    ),
    "ball_bearings": About(
        ("million revolutions", "مليون دورة"),
        "Ball bearings, each run until it failed. "
        "The 7th value also circulates as 48.48 and 48.80.",
        "محامل كروية شُغّل كل منها حتى فشل. وترد القيمة السابعة في مراجع أخرى 48.48 أو 48.80.",
        "Lieblein and Zelen (1956)",
    ),
    "capacitor_170C": About(
        HOURS,
        "Glass capacitors at 170 °C. The stress is in volts; "
        "at each of four voltages, a test of 8 stopped at the 4th failure.",
        "مكثفات زجاجية عند 170 درجة مئوية، والإجهاد بالفولت. "
        "اختُبرت 8 مكثفات عند كل مستوى من أربعة، وأُوقف كل اختبار عند الفشل الرابع.",
        "Zelen (1959)",
    ),
    "capacitor_170C_200V_type2": About(
        HOURS,
        "Glass capacitors at 170 °C and 200 volts. The test of 8 stopped at the 4th failure.",
        "مكثفات زجاجية عند 170 درجة مئوية و200 فولت. اختُبرت 8 مكثفات، "
        "وأُوقف الاختبار عند الفشل الرابع.",
        "Zelen (1959)",
    ),
    "carbon_fibre": About(
        ("GPa", "جيجاباسكال"),
        "Breaking strengths of single carbon fibres. Here time holds a strength, "
        "and stress holds the fibre's length, 10 or 20 mm.",
        "متانة ألياف كربون مفردة عند انقطاعها. القيم في time هنا متانة لا أعمار، "
        "وفي stress طول الليف: 10 أو 20 مليمترًا.",
        "Bader and Priest (1982)",
    ),
    "danish_fire": About(
        ("million DKK (1985)", "مليون كرونة دنماركية (1985)"),
        "Large fire losses in Denmark. Here time holds amounts of money, not lifetimes.",
        "خسائر حرائق كبيرة في الدنمارك. القيم في time هنا مبالغ مالية لا أعمار.",
        "Copenhagen Re; Embrechts, Klüppelberg and Mikosch (1997)",
    ),
    "generator_fans": About(
        HOURS,
        "Generator fans in service. Most were still running when the data were collected.",
        "مراوح مولدات في الخدمة، وكان أكثرها ما زال يعمل حين جُمعت البيانات.",
        "Nelson (1982), Applied Life Data Analysis",
    ),
    "insulating_fluid": About(
        ("minutes", "دقيقة"),
        "Time until an insulating fluid broke down. The stress is in kilovolts, from 26 to 38.",
        "الزمن حتى انهيار العزل في سائل عازل. الإجهاد بالكيلوفولت، من 26 إلى 38.",
        "Nelson (1990), Accelerated Testing",
    ),
    "motor_insulation": About(
        HOURS,
        "Insulation of small test motors. The stress is the temperature in °C, from 150 to 220.",
        "عزل محركات اختبار صغيرة. الإجهاد هو درجة الحرارة المئوية، من 150 إلى 220.",
        "Nelson and Hahn (1972)",
    ),
}


def dataset(name: str) -> LifeData:
    """A bundled set of measurements, with its unit and its source in `unit` and `notes`.

    name: such as "generator_fans". An unknown name lists the choices.

    مجموعة بيانات حقيقية منشورة مرفقة بالحزمة، ومعها وحدة القياس والمصدر.

    >>> fans = rk.dataset("generator_fans")
    >>> fans.n, fans.r
    (70, 12)
    """
    one_of("name", name, CATALOGUE)
    header, *lines = (files("relkit.data") / "sets" / f"{name}.csv").read_text("utf-8").splitlines()
    columns = np.loadtxt(lines, delimiter=",", unpack=True)
    data = LifeData(**dict(zip(header.split(","), columns, strict=True)))
    about = CATALOGUE[name]
    data.unit = about.unit
    data.notes = (
        (about.english, about.arabic),
        (f"Source: {about.source}.", f"المصدر: \u2066{about.source}\u2069."),
    )
    return data
