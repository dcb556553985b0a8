"""Run a notebook from top to bottom in a fresh kernel of this environment."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from relkit.course.notebook.outputs import shrink_pictures, tidy
from relkit.errors import InputError

CELL_SECONDS = 600


@contextmanager
def scratch_copy(folder: Path) -> Iterator[Path]:
    """A place to run in, with the folder's data files, so that what a lesson saves is let go."""
    with TemporaryDirectory(prefix="relkit-", ignore_cleanup_errors=True) as scratch:
        skipped = shutil.ignore_patterns("*.ipynb", ".*")
        yield Path(shutil.copytree(folder, Path(scratch, "course"), ignore=skipped))


def kernel_manager(scratch: Path, **options: Any) -> AsyncKernelManager:
    """A kernel of this interpreter, on sockets in `scratch` where the system allows.

    Kernels that start together on TCP can pick the same port, and one of them dies.
    """
    # With no folders to search, "python3" can only mean the running interpreter.
    manager = AsyncKernelManager(
        kernel_name="python3",
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(scratch / "kernel.json"),
        **options,
    )
    if os.name == "posix" and len(os.fsencode(scratch)) < 90:  # a socket's path must be short
        manager.transport, manager.ip = "ipc", str(scratch / "k")
    return manager


def run(notebook: NotebookNode, path: Path, language: str) -> None:
    """Fill in the outputs of the notebook that lives at `path`, in their stored form."""
    client = NotebookClient(
        notebook,
        timeout=CELL_SECONDS,
        record_timing=False,
        store_widget_state=False,
        extra_arguments=["--HistoryManager.enabled=False", "--log-level=CRITICAL"],
    )
    environment = {**os.environ, "RELKIT_LANG": language}
    environment.pop("MPLBACKEND", None)  # the kernel then picks its own, which shows figures
    with scratch_copy(path.parent) as folder:
        client.km = kernel_manager(folder.parent)
        try:
            client.execute(cwd=str(folder), env=environment, cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            details = re.sub(r"\x1b\[[\d;]*m", "", str(error))
            raise InputError(
                f"{path.name} did not run to its end.\n{details}",
                f"لم يكتمل تشغيل {path.name}.",
            ) from error
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = tidy(cell.outputs)
            shrink_pictures(cell.outputs)
