"""Run a student's code with nbgrader's executor, within limits. This is no sandbox."""

import contextlib
import logging
import os
import site
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook
from nbgrader.preprocessors import Execute

from relkit.course.grading import installs
from relkit.course.grading.report import MIME, READY
from relkit.course.notebook.running import kernel_manager

#: A whole notebook may take this many times one cell's limit.
CELLS_OF_TIME = 4
MOST_RESTARTS = 6
MOST_TRIES = 20
_SILENT = logging.Logger("relkit.grade", logging.CRITICAL + 1)


class Limits(NamedTuple):
    seconds: int = 30
    megabytes: int = 1500


@dataclass
class Outcome:
    #: Each different value that an answer took, under a label such as "q2.0".
    answers: dict[str, list[str]] = field(default_factory=dict)
    statuses: list[str] = field(default_factory=list)
    #: What cells raised, as in "NameError: name 'x' is not defined".
    errors: list[str] = field(default_factory=list)


class Interrupted(Exception):
    """The lecturer stopped the run, so this submission has no result."""


class BrokenEnvironment(Exception):
    """The course's own code does not run here, so no mark would be the student's."""


def run(steps: list[str], scratch: Path, limits: Limits, stop: threading.Event) -> Outcome:
    """The first step is the grader's own, and must say that the kernel is ready."""
    outcome = _run(steps, scratch, limits, stop)
    # On Windows, Ctrl+C reaches the kernels too. Only a student's own code would do it twice.
    if any(error.startswith("KeyboardInterrupt") for error in outcome.errors):
        if stop.wait(1):
            raise Interrupted
        outcome = _run(steps, scratch, limits, stop)
    return outcome


def _run(steps: list[str], scratch: Path, limits: Limits, stop: threading.Event) -> Outcome:
    """A cell that brings the kernel down is left out, and the others are run again."""
    outcome, steps = Outcome(), list(steps)
    deadline = time.monotonic() + CELLS_OF_TIME * limits.seconds + 10
    for restarts in range(MOST_RESTARTS):
        executor = _Executor(steps, scratch, limits, outcome)
        fatal = executor.run_steps(deadline, stop)
        if stop.is_set():
            raise Interrupted
        late = time.monotonic() > deadline
        if not outcome.answers.pop(READY, None) and not (restarts and late):
            raise BrokenEnvironment(" ".join(outcome.errors[:1] + outcome.statuses[-1:]))
        if fatal is None or late:
            break
        del steps[fatal]
    outcome.statuses = list(dict.fromkeys(outcome.statuses))
    return outcome


class _Executor(Execute):
    def __init__(self, steps: list[str], scratch: Path, limits: Limits, outcome: Outcome) -> None:
        super().__init__(
            timeout=limits.seconds,
            interrupt_on_timeout=False,
            iopub_timeout=limits.seconds,
            record_timing=False,
            shutdown_kernel="immediate",
            extra_arguments=["--HistoryManager.enabled=False"],
            log=_SILENT,
        )
        self._scratch, self._limits, self._outcome = scratch, limits, outcome
        self.nb = new_notebook(cells=[new_code_cell(step) for step in steps])
        self.km = kernel_manager(scratch, log=_SILENT)

    def run_steps(self, deadline: float, stop: threading.Event) -> int | None:
        """Return the number of the step that ended the kernel, if one did."""
        folder = self._scratch / "work"
        folder.mkdir(exist_ok=True)
        with self.setup_kernel(
            cleanup_kc=True,
            cwd=str(folder),
            env=_clean_environment(self._scratch),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ):
            kernel: Any = self.km.provisioner
            guard = _Guard(kernel.pid, self._limits.megabytes, stop)
            try:
                for number, cell in enumerate(self.nb.cells):
                    # The extra second lets nbgrader's own timeout come first.
                    guard.deadline = min(deadline, time.monotonic() + self._limits.seconds + 1)
                    try:
                        self.preprocess_cell(cell, self.resources, number)
                    except (CellTimeoutError, DeadKernelError) as error:
                        plain = "dead_kernel" if isinstance(error, DeadKernelError) else "timeout"
                        self._outcome.statuses.append(guard.reason or plain)
                        return number
            finally:
                guard.finish()
        return None

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> None:
        """Keep no output but the answers, so that endless printing costs no memory."""
        kind, content = msg["msg_type"], msg["content"]
        if kind == "status":
            super().process_message(msg, cell, cell_index)
        elif kind == "error" and "MemoryError" in content["ename"]:
            self._outcome.statuses.append("memory")
        elif kind == "error":
            self._outcome.errors.append(f"{content['ename']}: {content['evalue']}"[:300])
        elif kind == "display_data" and MIME in content["data"]:
            label, _, answer = str(content["data"][MIME]).partition(" ")
            tries = self._outcome.answers.setdefault(label, [])
            if answer not in tries:
                tries[MOST_TRIES - 1 :] = [answer]  # the latest always counts


def _clean_environment(scratch: Path) -> dict[str, str]:
    needed = ("SYSTEMROOT", "WINDIR", "LD_LIBRARY_PATH")
    modules = [str(installs.idle_pip(scratch)), os.environ.get("PYTHONPATH")]
    homes = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP")
    threads = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
    return {
        **{name: os.environ[name] for name in needed if name in os.environ},
        **dict.fromkeys(homes, str(scratch)),
        **dict.fromkeys(threads, "1"),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
        "PYTHONPATH": os.pathsep.join(filter(None, modules)),
        "PYTHONUSERBASE": site.getuserbase(),
        "PYTHONUTF8": "1",
        "MPLBACKEND": "agg",
        "MPLCONFIGDIR": str(scratch.parent / "matplotlib"),  # shared: its font list is slow to make
        "RELKIT_LANG": "en",
    }


class _Guard(threading.Thread):
    """Ends one kernel and its children. It polls, since Windows has no memory rlimit."""

    def __init__(self, pid: int, megabytes: int, stop: threading.Event) -> None:
        super().__init__(daemon=True)
        self.deadline, self.reason = float("inf"), ""
        self._family = [psutil.Process(pid)]
        self._bytes, self._interrupted, self._done = megabytes * 10**6, stop, threading.Event()
        self.start()

    def run(self) -> None:
        polls = 0
        while not self.reason and not self._done.wait(0.05):
            if polls % 10 == 0:
                self._find_children()
            polls += 1
            if self._memory() > self._bytes:
                self.reason = "memory"
            elif time.monotonic() > self.deadline or self._interrupted.is_set():
                self.reason = "timeout"
        self._find_children()
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                process.kill()

    def _find_children(self) -> None:
        with contextlib.suppress(psutil.Error):
            children = self._family[0].children(recursive=True)
            self._family += [child for child in children if child not in self._family]

    def _memory(self) -> int:
        total = 0
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def finish(self) -> None:
        self._done.set()
        self.join()
