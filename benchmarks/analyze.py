"""How long `structmm analyze` takes on a 6×6 file, start-up included. The target is 2 s.

Run it as `python benchmarks/analyze.py [FILE ...]`. The default file stores no program, so the
time includes greedy elimination. Each figure is the median of five fresh processes.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

TARGET = 2.0
DEFAULT = Path(__file__).resolve().parents[1] / "tests" / "data" / "666-153.exp"


def seconds(*arguments: str) -> float:
    times = []
    for _ in range(5):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    start_up = seconds("-c", "import numpy")

    def measure(label: str, *arguments: str) -> float:
        taken = seconds("-m", "structmm_core", *arguments)
        print(f"{label}: {taken:.2f} s, {taken / start_up:.1f} times Python's start with NumPy")
        return taken

    files = sys.argv[1:] or [str(DEFAULT)]
    slowest = max(measure(f"analyze {Path(file).name}", "analyze", file) for file in files)
    print(f"target of {TARGET} s for analyze: {'met' if slowest < TARGET else 'missed'}")
    measure("catalog", "catalog")


if __name__ == "__main__":
    main()
