"""Measure everything that docs/performance.md reports. Run it on an otherwise idle machine.

python tests/benchmarks/run.py [PART ...]
"""

import subprocess
import sys
from pathlib import Path

PARTS = ("fits", "families", "studies", "lessons", "sliders", "slider_memory", "reading", "grading")


def main(parts):
    if not set(parts) <= set(PARTS):
        return f"Choose parts from: {', '.join(PARTS)}"
    missed = []
    for part in parts or PARTS:
        print(f"\n== {part}", flush=True)
        if subprocess.call([sys.executable, str(Path(__file__).with_name(f"{part}.py"))]):
            missed.append(part)
    return f"\nTargets missed or not measured in: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
