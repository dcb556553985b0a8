import multiprocessing
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import nbformat
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import relkit as rk
from relkit.course.notebook.running import run
from relkit.methods.study import compare

TRUTH = rk.Exponential(2)
MLE = {"MLE": rk.Exponential.mle}


def by_hand(data):
    return data.failed.sum() / data.time.sum()


def test_figures_match_the_exact_formulas_of_the_exponential_rate():
    table = rk.compare(TRUTH, MLE, n=40, r=[10, 25], reps=20_000, seed=1).table
    r = table.r.to_numpy(float)
    assert (abs(table.bias - 2 / (r - 1)) < 3 * table.bias_se).all()
    assert (abs(table.mse - 4 * (r + 2) / ((r - 1) * (r - 2))) < 3 * table.mse_se).all()


def test_monte_carlo_errors_match_the_scatter_between_seeds():
    tables = [rk.compare(TRUTH, MLE, 20, t=[0.3, 1], reps=300, seed=s).table for s in range(150)]
    for measure in ("bias", "mse", "coverage"):
        values, errors = (
            np.array([t[c].dropna() for t in tables]) for c in (measure, f"{measure}_se")
        )
        assert_allclose(errors.mean(0), values.std(0), 0.2)


def test_imse_is_the_mean_mse_over_the_grid():
    study = rk.compare(
        TRUTH, MLE, 20, t=[0.3, 1], targets=["reliability", "hazard"], reps=99, seed=1
    )
    mse = study.table.groupby("target").mse.mean()
    assert_allclose(mse[["imse_reliability", "imse_hazard"]], mse[["reliability", "hazard"]])


def test_true_reliability_at_order_statistics():
    rows = rk.compare(TRUTH, MLE, 25, r=8, t="order", reps=4000, seed=1).table.dropna(subset="i")
    assert_allclose(rows.true, (26 - rows.i.to_numpy(float)) / 26, atol=0.005)


@pytest.mark.parametrize(
    "estimator",
    [
        by_hand,
        lambda data: {"rate": by_hand(data)},
        lambda data: rk.Exponential(by_hand(data)),
        lambda data: rk.Exponential.mle(rk.LifeData(list(data.time.ravel()), data.failed.ravel())),
        # On a batch this runs without error, and would pool every sample's time.
        lambda data: rk.Exponential(data.r / data.time.sum()),
        lambda data: rk.Exponential(data.r / data.time.sum(-1)),
    ],
)
def test_a_students_function_gives_the_packages_numbers(estimator):
    study = rk.compare(TRUTH, MLE | {"mine": estimator}, 12, r=7, t=[0.2, 0.5], reps=50, seed=1)
    ours, theirs = (study.table[study.table.estimator == name] for name in ("MLE", "mine"))
    assert_allclose(theirs.mse, ours.mse)
    assert set(study.table.winner) == {"cannot tell"}


def test_a_winner_needs_a_clear_paired_difference():
    rivals = MLE | {"shrunk": lambda data: by_hand(data) * 0.8}
    winners = [
        rk.compare(TRUTH, rivals, 10, reps=reps, seed=1).table.winner[0] for reps in (4, 500)
    ]
    assert winners == ["cannot tell", "shrunk"]


def test_pairing_sees_a_difference_far_below_each_error():
    rivals = MLE | {"nudged": lambda data: by_hand(data) * 0.999}
    table = rk.compare(TRUTH, rivals, 10, reps=500, seed=1).table
    assert table.winner[0] == "nudged" and np.ptp(table.mse) < table.mse_se.min() / 10


def test_failed_replicates_are_counted_and_shown():
    def fussy(data):
        if data.r < 2:
            raise ValueError("too few")
        return by_hand(data)

    def hopeless(data):
        return 1 / 0

    rivals = MLE | {"fussy": fussy, "hopeless": hopeless}
    study = rk.compare(TRUTH, rivals, n=5, stop=0.1, reps=1000, seed=1)
    none, at_most_one = np.exp(-1), np.exp(-1) + 5 * (1 - np.exp(-0.2)) * np.exp(-0.8)
    assert_allclose(study.table.failed_fits / 1000, [none, at_most_one, 1], atol=0.045)
    assert f"†{study.table.failed_fits[0]}" in repr(study) and "too few" in repr(study)
    assert study.errors["fussy"] == "ValueError: too few"


def test_a_slip_in_an_estimators_code_stops_the_study():
    with pytest.raises(AttributeError, match="tiem"):
        rk.compare(TRUTH, {"mine": lambda data: data.tiem}, 5, reps=5)


def test_a_cell_does_not_depend_on_its_grid_and_an_unseeded_study_can_be_repeated():
    grid = rk.compare([rk.Exponential(1), TRUTH], MLE, [10, 20], fraction=[0.5, 1], reps=50)
    alone = rk.compare(TRUTH, MLE, 20, r=10, reps=50, seed=grid.seed)
    assert len(grid.table) == 8
    assert grid.table.query("rate == 2 and n == 20 and r == 10").mse.item() == alone.table.mse[0]


@pytest.mark.parametrize(
    "arguments, names",
    [
        ({"truth": rk.Weibull}, "truth must be"),
        ({"estimators": rk.Exponential.mle}, "estimators must be"),
        ({"estimators": {"x": lambda data: {"speed": 1}}}, "matches no target"),
        ({"estimators": {"x": lambda data: None}}, "returned nothing"),
        ({"n": [5, 6], "r": [1, 2, 3]}, "in pairs"),
        ({"r": 2, "stop": 1}, "one of them"),
        ({"r": 0.3}, "r is 0.3"),
        ({"targets": "hazard"}, "needs a time"),
        ({"t": "order", "stop": 1}, "Type-II"),
        ({"reps": 1}, "reps is 1"),
    ],
)
def test_refusals(arguments, names):
    with pytest.raises(ValueError, match=names):
        rk.compare(**{"truth": TRUTH, "estimators": MLE, "n": 5, "reps": 5} | arguments)


def test_memory_does_not_grow_with_the_replicates():
    peaks = []
    for reps in (4000, 100_000):
        tracemalloc.start()
        rk.compare(TRUTH, MLE, 20, reps=reps, seed=1, level=None, progress=False)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0]


def test_a_long_run_shows_progress_and_the_same_numbers(monkeypatch):
    import tqdm.auto

    expected, totals = rk.compare(TRUTH, MLE, [5, 6, 7], reps=9, seed=1).table, []
    monkeypatch.setattr(compare, "SECONDS_BEFORE_PROGRESS", -1)
    monkeypatch.setattr(tqdm.auto, "tqdm", lambda rest, total, **_: totals.append(total) or rest)
    assert_frame_equal(rk.compare(TRUTH, MLE, [5, 6, 7], reps=9, seed=1).table, expected)
    assert totals == [3]


@pytest.mark.parametrize(
    "make_pool",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "processes"],
)
def test_workers_change_no_digit(make_pool):
    rivals = MLE | {"Moments": lambda data: rk.Exponential.moments(data)}
    design = {"n": [10, 300], "t": [0.5], "reps": 2500, "seed": 1}
    with make_pool() as pool:
        farmed = rk.compare(TRUTH, rivals, executor=pool, **design)
    assert_frame_equal(farmed.table, rk.compare(TRUTH, rivals, **design).table, check_exact=True)


NOTEBOOK = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
import numpy as np
from dask.distributed import Client
import relkit as rk

class Lomax(rk.Distribution):
    shape: float
    scale: float
    def cumulative_hazard(self, t):
        return self.shape * np.log1p(t / self.scale)

def mine(data):
    return Lomax.mle(data, scale=1)

def run(executor):
    return rk.compare(Lomax(2, 1), {"mine": mine}, [10, 600], reps=400, seed=1, executor=executor)

expected = run(None).table
with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
    print(run(pool).table.equals(expected))
with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
    print(run(client.get_executor()).table.equals(expected))
"""


def test_a_notebooks_own_model_runs_on_a_process_pool_and_on_dask(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(NOTEBOOK)])
    run(notebook, tmp_path / "study.ipynb", "en")
    outputs = notebook.cells[0].outputs
    assert "".join(o.text for o in outputs if o.get("name") == "stdout").split() == ["True", "True"]
