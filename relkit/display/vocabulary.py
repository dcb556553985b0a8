"""How the package's own names read in a table or a plot. Any other text is left as it is."""

from typing import Any

from relkit.language import split, tr

WORDS = {
    "Exponential": ("Exponential", "الأسي"),
    "Weibull": ("Weibull", "ويبل"),
    "Pareto": ("Pareto", "باريتو"),
    "HalfLogistic": ("Half-logistic", "نصف اللوجستي"),
    "GeneralizedExponential": ("Generalized exponential", "الأسي المعمم"),
    "MixtureHazard": ("Mixture hazard", "المخاطرة المختلطة"),
    "Cascade": ("Cascade system", "النظام التعاقبي"),
    "ShapesOnly": ("Cascade system", "النظام التعاقبي"),
    "AcceleratedLife": ("Accelerated life test", "اختبار الحياة المعجل"),
    "Kaplan–Meier": ("Kaplan–Meier", "كابلان–ماير"),
    "MLE": ("MLE", "الإمكان الأعظم"),
    "Moments": ("Moments", "العزوم"),
    "Bayes": ("Bayes", "بيز"),
    "Gibbs": ("Gibbs", "معاينة جبس"),
    "shape": ("shape", "معلمة الشكل"),
    "scale": ("scale", "معلمة القياس"),
    "loc": ("loc", "معلمة الموقع"),
    "rate": ("rate", "المعدل"),
    "theta": ("θ", "θ"),
    "strength_shape": ("strength shape", "معلمة شكل المتانة"),
    "stress_shape": ("stress shape", "معلمة شكل الإجهاد"),
    "strength_rate": ("strength rate", "معدل المتانة"),
    "stress_rate": ("stress rate", "معدل الإجهاد"),
    "strength_scale": ("strength scale", "معلمة قياس المتانة"),
    "stress_scale": ("stress scale", "معلمة قياس الإجهاد"),
    "strength": ("strength", "المتانة"),
    "stress": ("stress", "الإجهاد"),
    "units": ("units", "الوحدات"),
    "attenuation": ("attenuation", "عامل التوهين"),
    "levels": ("levels", "المستويات"),
    "use": ("use stress", "إجهاد التشغيل"),
    "stop": ("stop", "زمن التوقف"),
    "reliability": ("reliability", "المعولية"),
    "hazard": ("hazard", "المخاطرة"),
    "mean": ("mean life", "متوسط العمر"),
    "quantile": ("quantile", "الكمّيم"),
    "imse_reliability": ("IMSE of R(t)", "الخطأ التكاملي للمعولية"),
    "imse_hazard": ("IMSE of h(t)", "الخطأ التكاملي للمخاطرة"),
    "imse_quantile": ("IMSE of the quantiles", "الخطأ التكاملي للكمّيمات"),
    "time": ("time", "الزمن"),
    "failed": ("failed", "فشلت"),
    "running": ("still running", "ما زالت تعمل"),
    "count": ("count", "العدد"),
    "at_risk": ("at risk", "المعرّضة للفشل"),
    "model": ("model", "النموذج"),
    "parameter": ("parameter", "المعلمة"),
    "parameters": ("parameters", "عدد المعلمات"),
    "value": ("value", "القيمة"),
    "known": ("known", "معلومة"),
    "target": ("target", "الهدف"),
    "estimator": ("estimator", "المقدّر"),
    "true": ("true", "القيمة الحقيقية"),
    "estimate": ("estimate", "التقدير"),
    "se": ("standard error", "الخطأ المعياري"),
    "sd": ("posterior SD", "الانحراف المعياري اللاحق"),
    "interval": ("95% interval", "فترة ثقة 95%"),
    "credible": ("95% credible interval", "فترة مصداقية 95%"),
    "bias": ("bias", "التحيز"),
    "mse": ("MSE", "متوسط مربعات الخطأ"),
    "coverage": ("coverage", "التغطية"),
    "failed_fits": ("failed fits", "تقديرات متعذرة"),
    "winner": ("winner", "الأفضل"),
    "cannot tell": ("cannot tell", "لا يمكن الحسم"),
    "printed": ("printed", "المنشور"),
    "recomputed": ("recomputed", "المعاد حسابه"),
    "table": ("table", "الجدول"),
    "sample": ("sample", "العينة"),
    "remark": ("remark", "ملاحظة"),
    "loglik": ("log-likelihood", "لوغاريتم الإمكان"),
    "aic": ("AIC", "AIC"),
    "delta_aic": ("ΔAIC", "ΔAIC"),
    "p_value": ("p-value", "القيمة الاحتمالية"),
    "r_hat": ("R-hat", "R-hat"),
    "ess": ("effective size", "حجم العينة الفعّال"),
    "mc_error": ("Monte Carlo error", "خطأ مونت كارلو"),
}


def word(name: Any) -> str:
    return tr(*WORDS[name]) if isinstance(name, str) and name in WORDS else str(name)


def pair(name: str) -> tuple[str, str]:
    """(English, Arabic), to build a longer phrase from."""
    parts = dict(split(name))
    return WORDS.get(name) or (parts.get("en", parts.get("ar", name)), parts.get("ar", name))
