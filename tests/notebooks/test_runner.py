"""The notebook run goes red when it should, and only then."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from relkit.course.authoring.notebooks import CHECKED, write

SLIDERS = """
import warnings
import relkit as rk

def draw(ax, a, b, c):
    {fault}
    ax.plot([0, 1, 2, 3], [0, a, b, c])

rk.explore(
    draw,
    rk.Panel(ylim=(0, 4)),
    a=rk.Slider("a", 0, 2, value=1),
    b=rk.Slider("b", options=[1, 2, 3]),
    c=rk.Slider("c", options={{"one": 1, "two": 2, "three": 3}}),
)
"""
# name: (a line of the callback, the number stored, the test that fails, what it says)
CASES = {
    "healthy": ("pass", 42, None, None),
    "changed_number": ("pass", 41, "Cell 0", "41"),
    "broken_callback": ("1 / a", 42, "Controls", "fails at 0: ZeroDivisionError"),
    "broken_middle_option": ("1 / (c - 2)", 42, "Controls", "fails at 2: ZeroDivisionError"),
    "warning": ("b == 3 and warnings.warn('far')", 42, "Controls", "warns at 3: far"),
    "idle_control": ("b = 1", 42, "Controls", "same picture at both ends"),
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebooks")
    for name, (fault, number, _, _) in CASES.items():
        stored = [new_output("stream", text=f"{number}\n")]
        marked = {"outputs": stored, "execution_count": 1, "metadata": {"tags": [CHECKED]}}
        cells = [new_code_cell("print(42)", **marked), new_code_cell(SLIDERS.format(fault=fault))]
        write(new_notebook(cells=cells), folder / f"{name}.ipynb")
    settings, report = Path(__file__).parents[2] / "pyproject.toml", folder / "report.xml"
    options = ["-c", settings, "--rootdir", folder, "-n", "0", "--junitxml", report]
    run = subprocess.run([sys.executable, "-m", "pytest", *options, folder], capture_output=True)
    assert run.returncode == pytest.ExitCode.TESTS_FAILED, run.stdout
    return list(ElementTree.parse(report).iter("testcase"))


@pytest.mark.parametrize("name", CASES)
def test_each_fault_fails_its_own_test(results, name):
    _, _, failing, reason = CASES[name]
    tests = [test for test in results if test.get("classname") == f"{name}.ipynb"]
    assert len(tests) == 3
    failures = {test.get("name"): fault.text for test in tests for fault in test}
    assert list(failures) == ([failing] if failing else [])
    assert not failing or reason in failures[failing]
