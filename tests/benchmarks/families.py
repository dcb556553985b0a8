"""Families as papers print them: every fit against a multi-start SciPy search, then the speed.

python tests/benchmarks/families.py [FOLDER]   # FOLDER keeps SciPy's answers for the next run
"""

import sys
import time
from pathlib import Path

import numpy as np
from measuring import ROOT, median_seconds, verdict
from scipy import optimize

sys.path.insert(0, str(ROOT / "tests" / "models"))
from literature import CASES, judge  # noqa: E402

REPS, STARTS = 1000, 6


def against_scipy(name, folder):
    kept = folder and Path(folder, f"{name}.npy")
    fit, lost, lower, rival = judge(
        name, REPS, STARTS, np.load(kept) if kept and kept.exists() else None
    )
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        np.save(kept, rival)
    return verdict(
        f"{name:24}SciPy finds {rival[:, 1].sum():4.0f} maxima; fitted {fit.ok.sum():4}, of them "
        f"{fit.on_boundary.sum():3} on a boundary and {fit.only_local.sum():2} only local; "
        f"lost {lost.sum()}, lower {lower.sum()}",
        not lost.any() and not lower.any(),
    )


@np.errstate(all="ignore")
def speed(name):
    """SciPy gets the density in closed form, its default method, and the truth as its start."""
    truth, _, log_density = CASES[name]
    batch, start = truth.sample(30, reps=REPS, seed=1), np.log([*truth.params.values()])
    ours = loop = 0.0
    # In turns, so that a slow spell of the machine falls on both.
    for part in np.split(batch.time, 5):
        began = time.perf_counter()
        for times in part:
            optimize.minimize(lambda x, t: -log_density(t, *np.exp(x)).sum(), start, (times,))
        loop += time.perf_counter() - began
        ours += median_seconds(lambda: type(truth).mle(batch.time).params, 1) / 5
    return verdict(
        f"{name:24}{loop:.2f} s against {ours:.3f} s: x{loop / ours:.1f} (target 10)",
        loop >= 10 * ours,
    )


def main(folder=None):
    missed = sum(against_scipy(name, folder) for name in CASES)
    return missed + sum(map(speed, ("Kumaraswamy", "Log-logistic", "Gompertz")))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
