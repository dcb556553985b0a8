"""What the benchmarks share."""

import statistics
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
LESSONS = sorted((ROOT / "lessons").glob("**/[!.]*.ipynb"))


def median_seconds(work, repeats, prepare=tuple):
    """`prepare` makes fresh arguments, untimed, so that nothing is served from a cache."""
    seconds = []
    for _ in range(repeats):
        arguments = prepare()
        start = time.perf_counter()
        work(*arguments)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def peak_mb():
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    if sys.platform == "linux":  # here getrusage would include the parent's peak
        status = Path("/proc/self/status").read_text("utf-8")
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def verdict(text, met):
    """Print one line, and return 1 if its target was missed."""
    print(f"{text}  {'met' if met else 'MISSED'}", flush=True)
    return int(not met)
