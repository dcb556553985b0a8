"""The five papers' studies at full size, at ten times that, and one of a million replicates."""

import json
import subprocess
import sys
import time
from functools import partial

from measuring import peak_mb, verdict

import relkit as rk


def weibull(times):
    truths = [rk.Weibull.from_theta(1.7, theta) for theta in (25, 50)]
    estimators = {
        "MLE": rk.Weibull.mle,
        "Moments": rk.Weibull.moments,
        "Survivors ignored": partial(rk.Weibull.moments, ignore_survivors=True),
    }
    yield (
        truths,
        estimators,
        {"n": [25, 50, 100], "r": [8, 15, 30], "t": "order", "reps": 1000 * times},
    )


def pareto(times):
    truths = [rk.Pareto(shape, scale) for shape in (1, 2.7) for scale in (1, 1.5)]
    design = {"n": [10, 30, 50, 100], "t": [1.8, 2.3, 2.8, 3.3, 3.8], "reps": 1000 * times}
    yield truths, {"MLE": rk.Pareto.mle, "Bayes": rk.Pareto.bayes}, design


def mixture_hazard(times):
    design = {"n": [10, 20, 50, 100], "t": [0.5, 1, 1.5], "reps": 1000 * times}
    for unknown, known, prior, truths in [
        ("rate", {"p": 0.5}, rk.Gamma(1, 1), [rk.MixtureHazard(rate, 0.5) for rate in (0.1, 1, 2)]),
        ("p", {"rate": 2}, rk.Beta(1, 1), [rk.MixtureHazard(2, p) for p in (0.2, 0.5, 0.7)]),
    ]:
        estimators = {
            "MLE": partial(rk.MixtureHazard.mle, **known),
            "Bayes": partial(rk.MixtureHazard.bayes, **known, **{unknown: prior}),
        }
        yield truths, estimators, design | {"targets": [unknown, "reliability", "hazard"]}


def half_logistic(times):
    """The paper has three single samples; here each design is repeated, on three levels."""
    for _, paper in rk.published("half_logistic").drop_duplicates("sample").iterrows():
        levels = [paper.stress * factor for factor in (1, 1.2, 1.4)]
        law = {"C": paper.C_hat, "P": paper.P_hat, "loc": paper["loc"]}
        truth = rk.AcceleratedLife(rk.HalfLogistic, levels=levels, **law)
        design = {"n": paper.n, "r": paper.r, "reps": 1000 * times}
        yield truth, {"MLE": partial(rk.accelerated, rk.HalfLogistic)}, design


def cascade(times):
    def estimators(truth):
        priors = dict.fromkeys(truth.params, rk.Gamma(truth.strength.shape, truth.strength.rate))
        return {"MLE": rk.Cascade.separate_fits, "Bayes": partial(rk.Cascade.bayes, **priors)}

    cells = rk.published("cascade")[["strength_shape", "stress_shape", "rate"]].drop_duplicates()
    model = rk.GeneralizedExponential
    truths = [rk.Cascade(model(a, rate), model(b, rate)) for a, b, rate in cells.to_numpy()]
    yield truths, estimators, {"n": [25, 50, 100], "targets": "reliability", "reps": 5000 * times}


def million(_):
    design = {"n": 50, "r": 15, "t": "order", "reps": 1_000_000, "level": 0.95}
    yield rk.Weibull.from_theta(1.7, 25), {"MLE": rk.Weibull.mle}, design


PAPERS = (weibull, pareto, mixture_hazard, half_logistic, cascade)


def measure(times):
    seconds = {}
    for paper in PAPERS if times else [million]:
        start = time.perf_counter()
        for truths, estimators, design in paper(times):
            options = {"seed": 1, "level": None, "progress": False} | design
            assert rk.compare(truths, estimators, **options).table.mse.notna().all()
        seconds[paper.__name__] = round(time.perf_counter() - start, 2)
    print(json.dumps([seconds, peak_mb()]))


def in_fresh_process(times):
    seconds, mb = json.loads(subprocess.check_output([sys.executable, __file__, str(times)]))
    return sum(seconds.values()), mb, f"{sum(seconds.values()):.1f} s, {mb:.0f} MB {seconds}"


def main():
    once, mb, text = in_fresh_process(1)
    missed = verdict(f"Five papers (90 s, 1 GB): {text}", once <= 90 and mb < 1000)
    tenfold, mb, text = in_fresh_process(10)
    met = tenfold <= 12 * once and mb < 1000
    missed += verdict(f"Ten times the replicates (x12): x{tenfold / once:.1f}, {text}", met)
    _, mb, text = in_fresh_process(0)
    return missed + verdict(f"A million replicates (1 GB): {text}", mb < 1000)


if __name__ == "__main__":
    sys.exit(measure(int(sys.argv[1])) if sys.argv[1:] else main())
