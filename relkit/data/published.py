"""The values that the five papers print, exactly as printed, to set beside recomputed ones."""

from __future__ import annotations

from importlib.resources import files
from typing import TYPE_CHECKING

from relkit.door import display
from relkit.errors import one_of

if TYPE_CHECKING:
    from pandas import DataFrame

NOTES = {
    "weibull": (
        "As printed in Al-Taie and Al-Quraishi, on moments and maximum likelihood for Weibull "
        "reliability under censoring, tables 1 to 6. The shape is 1.7 throughout.",
        "القيم كما نُشرت في بحث الطائي والقرشي عن طريقتي العزوم والإمكان الأعظم لتقدير معولية "
        "توزيع ويبل من بيانات مراقبة، الجداول من 1 إلى 6. معلمة الشكل 1.7 فيها كلها.",
    ),
    "pareto": (
        "As printed in Hadi and Saleh (University of Baghdad), on the Bayes estimator of "
        "Pareto type I reliability, in the appendix.",
        "القيم كما نُشرت في ملحق بحث هادي وصالح (جامعة بغداد) عن مقدّر بيز لدالة المعولية "
        "لأنموذج باريتو من النوع الأول.",
    ),
    "mixture_hazard": (
        "As printed in Abboud (Al-Rafidain University College), on estimating the mixture "
        "hazard, tables 1 to 4. An entry that is not a number is left empty and quoted in remark.",
        "القيم كما نُشرت في بحث عبود (كلية الرافدين الجامعة) عن تقدير دالة المخاطرة المختلطة، "
        "الجداول من 1 إلى 4. ما نُشر بغير صورة عدد تُرك فارغًا ونُقل نصه في العمود remark.",
    ),
    "half_logistic": (
        "As printed in Al-Kridi (University of Aleppo, 2011), on half-logistic accelerated life "
        "tests. Sample 3 lists 16 of its 20 failure times.",
        "القيم كما نُشرت في بحث الكريدي (جامعة حلب، 2011) عن اختبار الحياة المعجل للتوزيع نصف "
        "اللوجستي. لم يرد من أزمنة الفشل العشرين في العينة الثالثة إلا 16.",
    ),
    "cascade": (
        "As printed in Jassim (2023), Journal of Administration and Economics 48(141), 148–158, "
        "tables 1 to 3. The header of table 3 says RMSE, though its caption says MSE.",
        "القيم كما نُشرت في بحث جاسم (2023)، مجلة الإدارة والاقتصاد، المجلد 48، العدد 141، "
        "الجداول من 1 إلى 3. ورد في رأس الجدول الثالث RMSE مع أن عنوانه يذكر MSE.",
    ),
}


def published(name: str) -> DataFrame:
    """One paper's printed tables as a pandas table, misprints included.

    name: "weibull", "pareto", "mixture_hazard", "half_logistic" or "cascade".

    جداول أحد البحوث الخمسة كما نُشرت، بأخطائها المطبعية، لمقارنتها بالنتائج المحسوبة.

    >>> list(rk.published("pareto").columns)
    ['shape', 'scale', 'n', 'imse_mle', 'imse_bayes']
    """
    one_of("name", name, NOTES)
    import pandas as pd

    with (files("relkit.data") / "printed" / f"{name}.csv").open("rb") as file:
        frame = pd.read_csv(file, encoding="utf-8")
    table = display().table(frame.fillna({"remark": ""}))
    table.attrs["note"] = NOTES[name]
    return table
