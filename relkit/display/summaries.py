"""How data, fits and systems describe themselves."""

from functools import singledispatch

import numpy as np

from relkit.data.kaplan_meier import KaplanMeier
from relkit.data.lifedata import LifeData
from relkit.display.report import MISSING, Report, cell
from relkit.display.vocabulary import pair, word
from relkit.errors import InputError
from relkit.estimation.contract import Bounds, Estimates, Model, Value
from relkit.estimation.fit import Fit
from relkit.estimation.parameters import Prior
from relkit.estimation.posterior import Posterior
from relkit.estimation.result import FAR, Result
from relkit.language import END, LTR, tr
from relkit.methods.accelerated import FitAtStress
from relkit.methods.accelerated_model import AcceleratedLife, stress_of
from relkit.methods.cascade import ROLES, Cascade, ShapesOnly
from relkit.methods.gibbs import Chains
from relkit.methods.ranking import Ranking
from relkit.methods.study.results import Study
from relkit.models.distribution import Distribution

METHODS = {
    "mle": ("maximum likelihood", "الإمكان الأعظم"),
    "moments": ("method of moments", "طريقة العزوم"),
    "moments, survivors ignored": ("moments, survivors ignored", "العزوم مع إهمال الوحدات الباقية"),
    "bayes": ("Bayes", "بيز"),
    "gibbs": ("Gibbs sampling", "معاينة جبس"),
}
CENSORING = {
    "complete": ("complete data", "بيانات تامة"),
    "type1": ("Type-I censoring", "مراقبة من النوع الأول"),
    "type2": ("Type-II censoring", "مراقبة من النوع الثاني"),
    "right": ("right censoring", "مراقبة من اليمين"),
}
MOST_ROWS = 30


@singledispatch
def summary(result: object) -> Report:
    raise NotImplementedError


def head_count(data: LifeData, role: str = "") -> str:
    """Every summary carries this line, so that reversed flags cannot pass unseen."""
    failed, running = (f"{round(float(np.mean(v)), 1):.12g}" for v in (data.r, data.n - data.r))
    kind, kind_ar = CENSORING[data.censoring]
    english = f"{failed} failed, {running} still running ({kind})"
    arabic = f"الوحدات التي فشلت: {failed}، والتي ما زالت تعمل: {running} ({kind_ar})"
    if data.reps:
        english = f"{data.reps} replicates; on average {english}"
        arabic = f"عدد التكرارات: {data.reps}؛ في المتوسط، {arabic}"
    if role:
        english, arabic = (
            f"{name}: {line}" for name, line in zip(pair(role), (english, arabic), strict=True)
        )
    return tr(english, arabic)


@summary.register
def _data(data: LifeData) -> Report:
    notes = [tr(*note) for note in data.notes]
    span = f"{cell(data.time.min())}", f"{cell(data.time.max())}"
    unit, unit_ar = (f" ({name})" for name in data.unit) if data.unit else ("", "")
    notes.insert(
        0,
        tr(
            f"Times from {span[0]} to {span[1]}{unit}.",
            f"الأزمنة من {span[0]} إلى {span[1]}{unit_ar}.",
        ),
    )
    if data.stress is None or data.reps or len(levels := np.unique(data.stress)) > MOST_ROWS:
        return Report(head_count(data), notes=notes)
    rows = [[cell(v), str(data.at(v).r), str(data.at(v).n - data.at(v).r)] for v in levels]
    return Report(head_count(data), _words("stress", "failed", "running"), rows, notes)


@summary.register
def _kaplan_meier(curve: KaplanMeier) -> Report:
    columns = curve.time, curve.at_risk, curve.failed, curve.estimate, curve.se
    rows = [list(map(cell, row)) for row in zip(*(c[:MOST_ROWS] for c in columns), strict=True)]
    total = len(curve.time)
    more = [tr(f"The first {len(rows)} of {total} steps.", f"أول {len(rows)} خطوة من {total}.")]
    header = _words("time", "at_risk", "failed", "reliability", "se")
    return Report(word("Kaplan–Meier"), header, rows, more * (total > len(rows)))


@summary.register
def _fit(fit: Fit) -> Report:
    if fit._is_batch:
        return _batch(fit)
    rows = []
    for name in _shown_targets(fit):
        row = [word(name), cell(fit.estimate(name))]
        if name in fit.known:
            rows.append([*row, word("known"), MISSING])
        else:
            with np.errstate(all="ignore"):
                se = cell(fit._se(name)[0])
            rows.append(
                [*row, se, cell(fit.interval(name)) if fit._has_interval(name) else MISSING]
            )
    header = _words("parameter", "estimate", "se", "interval")
    if all(row[2:] == [MISSING, MISSING] for row in rows):
        header, rows = header[:2], [row[:2] for row in rows]
    loglik = f"{fit.loglik:.3f}".replace("inf", "∞")
    notes = [*_head_counts(fit), tr(f"Log-likelihood {loglik}", f"لوغاريتم الإمكان {loglik}")]
    return Report(title(fit), header, rows, notes + _cautions(fit))


@summary.register
def _posterior(posterior: Posterior) -> Report:
    if posterior._is_batch:
        return _batch(posterior)
    chains = posterior if isinstance(posterior, Chains) else None
    header = _words(
        "parameter", "estimate", "sd", "credible", *("mc_error", "r_hat", "ess") * bool(chains)
    )
    rows = []
    for name in _shown_targets(posterior):
        row = [word(name), cell(_estimate_or_nan(posterior, name))]
        if name in posterior.known:
            row += [word("known"), *[MISSING] * (len(header) - 3)]
        else:
            row += [cell(posterior._se(name)[0], 3), cell(posterior.interval(name), 3)]
            if chains:
                row += [
                    cell(chains.mc_error[name], 2),
                    f"{chains.r_hat[name]:.3f}",
                    f"{chains.ess[name]:.0f}",
                ]
        rows.append(row)
    notes = _head_counts(posterior)
    if posterior.priors:
        priors = [
            (pair(k), _prior(p, posterior._template._domain(k)))
            for k, p in posterior.priors.items()
        ]
        notes.append(
            tr(
                "Priors: " + "; ".join(f"{name} {prior}" for (name, _), prior in priors),
                "التوزيعات الأولية: "
                + "؛ ".join(f"{name} {LTR}{prior}{END}" for (_, name), prior in priors),
            )
        )
    loss, c = posterior.loss
    if c is not None:
        name, name_ar = {
            "linex": ("LINEX", "الخطية الأسية"),
            "entropy": ("general-entropy", "الإنتروبيا العامة"),
        }[loss]
        notes.append(tr(f"Under {name} loss, c = {c:g}", f"دالة الخسارة: {name_ar}، وثابتها {c:g}"))
    if chains and not max(chains.r_hat.values()) < 1.05:
        notes.append(
            tr("The chains disagree: run them longer.", "السلاسل غير متفقة: شغّلها مدة أطول.")
        )
    return Report(title(posterior), header, rows, notes)


@summary.register
def _cascade(system: Cascade) -> Report:
    if np.ndim(system.reliability()):
        return Report(word("Cascade"), notes=[repr(system.strength), repr(system.stress)])
    rows = [[word(name), cell(getattr(system, name))] for name in ("units", "attenuation")]
    for role in ROLES:
        rows += [[word(f"{role}_{k}"), cell(v)] for k, v in getattr(system, role).params.items()]
    rows += [[f"R({j})", cell(share)] for j, share in enumerate(system.contributions(), 1)]
    return Report(word("Cascade"), rows=[*rows, [word("reliability"), cell(system.reliability())]])


@summary.register
def _accelerated(model: AcceleratedLife) -> Report:
    values = {
        "model": model.law.family.__name__,
        **model.params,
        "levels": model.levels,
        "use": model.use,
    }
    rows = [[word(name), cell(value)] for name, value in values.items() if value is not None]
    return Report(word("AcceleratedLife"), rows=rows)


@summary.register
def _ranking(ranking: Ranking) -> Report:
    report = ranking.table.report()
    notes = [head_count(ranking.data)]
    if ranking.tests:
        notes.append(
            tr(
                "A small p-value says that the model does not fit, whatever its rank.",
                "القيمة الاحتمالية الصغيرة تعني أن النموذج لا يطابق البيانات، أيًا كان ترتيبه.",
            )
        )
    for name, error in ranking.refused.items():
        notes.append(
            tr(*(f"{a}: {b}" for a, b in zip(pair(ranking.labels[name]), error.args, strict=True)))
        )
    return Report(
        tr("Models, from the lowest AIC", "النماذج مرتبة من أصغر AIC"),
        report.header,
        report.rows,
        notes,
    )


@summary.register
def _study(study: Study) -> Report:
    return study.summary().report()


def title(result: Result[Model]) -> str:
    model = result._template
    name, name_ar = pair(
        model._label() if isinstance(model, Distribution) else type(model).__name__
    )
    if isinstance(model, AcceleratedLife):
        family, family_ar = pair(model.law.family.__name__)
        law = {
            "power": ("inverse power law", "قانون القوة العكسي"),
            "arrhenius": ("Arrhenius law", "قانون أرينيوس"),
        }
        name, name_ar = (
            f"{family}, {law[model.law.name][0]}",
            f"{family_ar}، {law[model.law.name][1]}",
        )
    if isinstance(result, FitAtStress):
        name, name_ar = (
            f"{name} at stress {result.stress:g}",
            f"{name_ar} عند الإجهاد {result.stress:g}",
        )
    if isinstance(model, Cascade) and model.units == 1:
        name, name_ar = "Stress–strength", "الإجهاد–المتانة"
    method, method_ar = METHODS[result.method]
    return tr(f"{name}: {method}", f"{name_ar}: {method_ar}")


def _prior(prior: Prior, bounds: Bounds) -> str:
    text = f"{type(prior).__name__}({', '.join(map(cell, vars(prior).values()))})"
    return text if isinstance(bounds, str) else f"{text} ∈ [{bounds[0]:g}, {bounds[1]:g}]"


def _words(*names: str) -> list[str]:
    return [word(name) for name in names]


def _shown_targets(result: Estimates) -> list[str]:
    model = result._template
    return [*model.params, *["reliability"] * isinstance(model, Cascade)]


def _estimate_or_nan(result: Result, name: str) -> Value:
    try:
        return result.estimate(name)
    except InputError:
        return np.nan


def _head_counts(result: Estimates) -> list[str]:
    roles = ROLES if len(result._samples) == 2 else ("",)
    return [head_count(data, role) for data, role in zip(result._samples, roles, strict=True)]


def _batch(result: Result[Model]) -> Report:
    rows = []
    for name in _shown_targets(result):
        values = np.asarray(result.estimate(name))
        fitted = values[np.isfinite(values)]
        figures = (fitted.mean(), fitted.std()) if fitted.size else (None, None)
        rows.append([word(name), *map(cell, figures), str(len(values) - len(fitted))])
    header = [
        word("parameter"),
        tr("average", "المتوسط"),
        tr("SD", "الانحراف المعياري"),
        word("failed_fits"),
    ]
    return Report(title(result), header, rows, _head_counts(result))


def _cautions(fit: Fit[Model]) -> list[str]:
    notes, data = [], fit._samples[0]
    if getattr(fit, "on_boundary", False):
        with np.errstate(all="ignore"):
            free = (name for name in fit.params if name not in fit.known)
            names = ", ".join(k for k in free if np.isinf(fit._template._linked(k, None)[0]).any())
        notes.append(
            tr(
                f"The maximum is on the boundary of {names}: trust the interval, "
                "not the standard error.",
                f"النهاية العظمى على حد مجال {names}: اعتمد على الفترة لا على الخطأ المعياري.",
            )
        )
    if getattr(fit, "only_local", False):
        notes.append(
            tr(
                "This is the highest peak, but the likelihood climbs higher still as a parameter "
                "runs to a limit: a simpler family may fit better.",
                "هذه أعلى نهاية عظمى محلية، لكن دالة الإمكان تتجاوزها كلما اتجهت إحدى المعلمات إلى "
                "طرف مجالها: فقد يكون توزيع أبسط أفضل مطابقة.",
            )
        )
    if isinstance(fit.model, ShapesOnly):
        notes.append(
            tr(
                "Separate fits: the reliability uses the two shapes alone, so it holds only if "
                "the true rates are equal.",
                "تقديران منفصلان: حُسبت المعولية من معلمتي الشكل وحدهما، فلا تصح إلا إذا تساوى "
                "المعدلان الحقيقيان.",
            )
        )
    if isinstance(fit, FitAtStress):
        if not np.min(stress_of(data)) <= fit.stress <= np.max(stress_of(data)):
            notes.append(
                tr(
                    "This stress was not tested: the intervals assume that the law still "
                    "holds there.",
                    "هذا الإجهاد خارج المدى المختبر: تفترض الفترات أن القانون يبقى صحيحًا عنده.",
                )
            )
    elif isinstance(fit.model, Distribution):
        if fit.model.quantile(0.5) > FAR * data.time.max() or data.r <= 0.05 * data.n:
            notes.append(
                tr(
                    "Few units have failed: the mean and median life are far extrapolations.",
                    "لم يفشل إلا قليل من الوحدات: فمتوسط العمر ووسيطه استكمال خارجي بعيد.",
                )
            )
        if data.stress is not None and np.ptp(data.stress) > 0:
            notes.append(
                tr(
                    "This fit pools several stress levels. See rk.accelerated.",
                    "يجمع هذا التقدير عدة مستويات إجهاد معًا. انظر rk.accelerated.",
                )
            )
    return notes
