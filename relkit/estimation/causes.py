"""Why a sample has no estimate. The first sentence of each is what a study counts."""

import numpy as np

from relkit.data.checks import Array
from relkit.data.lifedata import LifeData
from relkit.errors import InputError

WAY_OUT = (
    "Try a simpler model, mark a parameter as known, or collect more failures.",
    "جرّب نموذجًا أبسط، أو اجعل إحدى المعلمات معلومة، أو اجمع حالات فشل أكثر.",
)


def lack(sample: LifeData) -> Array:
    """For each replicate: 1 with no failure, 2 with no spread, and otherwise 0."""
    rows = sample.rows
    return np.where(rows.r == 0, 1, 2 * (rows.first_failure == rows.time.max(-1)))


def too_little(samples: tuple[LifeData, ...], i: int = 0) -> InputError | None:
    for sample in (data[i] if data.reps else data for data in samples):
        if sample.r == 0:
            return InputError(
                f"No finite estimate: 0 failed, {sample.n} still running. At least one failure "
                "is needed; check that failed is 1 for a failure, or run the test for longer.",
                f"لا يوجد تقدير منتهٍ: عدد الوحدات الفاشلة 0 والعاملة {sample.n}. "
                "يلزم فشل واحد على "
                "الأقل؛ تأكد أن failed تساوي 1 عند الفشل، أو أطِل الاختبار.",
            )
        if lack(sample)[0]:
            return InputError(
                f"No finite estimate: every failure is at the largest time, {sample.time.max():g}, "
                "so the data show no spread. Collect more failures, or mark a parameter as known.",
                f"لا يوجد تقدير منتهٍ: كل حالات الفشل عند أكبر زمن، وهو {sample.time.max():g}، فلا "
                "تشتت في البيانات. اجمع حالات فشل أكثر، أو اجعل إحدى المعلمات معلومة.",
            )
    return None


def no_estimate(samples: tuple[LifeData, ...], i: int = 0) -> InputError:
    """For an estimator whose equations have a root whenever an estimate exists."""
    return too_little(samples, i) or InputError(
        "No finite estimate: the fit keeps improving as a parameter runs to 0 or beyond the "
        f"largest number. {WAY_OUT[0]}",
        "لا يوجد تقدير منتهٍ: تتحسن المطابقة باستمرار كلما اتجهت إحدى المعلمات إلى 0 أو "
        f"تجاوزت أكبر عدد ممكن. {WAY_OUT[1]}",
    )


def runs_away(name: str, end: float) -> InputError:
    limit = f"{end:g}".replace("inf", "∞")
    return InputError(
        f"No finite estimate: the likelihood keeps climbing as {name} runs to {limit}. "
        + WAY_OUT[0],
        f"لا يوجد تقدير منتهٍ: تتزايد دالة الإمكان باستمرار كلما اتجهت المعلمة {name} إلى "
        f"\u2066{limit}\u2069. {WAY_OUT[1]}",
    )


def search_failed() -> InputError:
    return InputError(
        "The search found no smooth peak from any of its starts, although a maximum may exist. "
        "Check that no two parameters do the same job, and that none moves the first or last "
        "possible time. Then mark a parameter as known, or bring the times near 1 by their unit.",
        "لم يعثر البحث على نهاية عظمى ملساء من أي نقطة بداية، وقد تكون موجودة. تأكد أنه لا توجد "
        "معلمتان تؤديان الدور نفسه، ولا معلمة تحرّك أول زمن ممكن أو آخره. ثم اجعل إحدى المعلمات "
        "معلومة، أو اختر وحدة تقرّب الأزمنة من 1.",
    )


def not_a_distribution() -> InputError:
    return InputError(
        "The likelihood is highest where the formula is not a distribution. "
        "Give each parameter its range, as in domains = {'lam': (-1, 1)}.",
        "تبلغ دالة الإمكان نهايتها العظمى حيث لا تكون الصيغة توزيعًا احتماليًا. "
        "حدّد مجال كل معلمة في domains.",
    )
