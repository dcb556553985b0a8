"""A pytest plug-in: nbval runs each notebook, and then every slider is driven in the same kernel.

pyproject.toml loads it, because a conftest.py under tests/ would not reach lessons/.
"""

import os
from collections import defaultdict
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import nbformat
import pytest
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbCell, IPyNbFile

from relkit.course.notebook.outputs import tidy
from relkit.course.notebook.running import scratch_copy

SWEEP = f"__import__('runpy').run_path({str(Path(__file__).with_name('sweep.py'))!r})['sweep']()"


def start_kernel(folder):
    """nbval's kernels use TCP, and another worker can take a port between its choice and use."""
    start = partial(RunningKernel, CURRENT_ENV_KERNEL_NAME, cwd=str(folder), startup_timeout=120)
    for _ in range(2):
        with suppress(RuntimeError):
            return start()
    return start()


class Notebook(IPyNbFile):
    def setup(self):
        self.cleanup = ExitStack()
        folder = self.cleanup.enter_context(scratch_copy(self.path.parent))
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("RELKIT_LANG", "both")  # the language of the stored outputs
            patch.delenv("MPLBACKEND", raising=False)
            self.kernel = start_kernel(folder)

    def collect(self):
        cells = list(super().collect())
        sweep = nbformat.v4.new_code_cell(SWEEP)
        options = defaultdict(bool)
        cells.append(
            IPyNbCell.from_parent(
                self, name="Controls", cell_num=len(cells), cell=sweep, options=options
            )
        )
        for cell in cells:
            cell.output_timeout = 60  # nbval's 5 s is too little on a busy machine
            cell.compare_outputs = as_stored(cell.compare_outputs)
        return cells

    def teardown(self):
        super().teardown()
        self.cleanup.close()


def as_stored(compare):
    """Compare new outputs in the form in which they would be stored."""
    return lambda new, stored: compare(tidy([nbformat.from_dict(each) for each in new]), stored)


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    found = yield
    return [
        Notebook.from_parent(parent, path=file_path) if isinstance(each, IPyNbFile) else each
        for each in found
    ]


@pytest.hookimpl(tryfirst=True)
def pytest_xdist_auto_num_workers(config):
    """Work is shared out by file, so a single file needs no workers."""
    one_file = len(config.args) == 1 and Path(config.args[0].partition("::")[0]).is_file()
    return 0 if one_file else min(os.cpu_count() or 1, 4)
