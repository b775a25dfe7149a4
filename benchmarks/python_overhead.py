"""What Python adds to solve(time_limit=0) on jobs from NumPy, beside the same calls in C++.

After `scripts/test cpp`: PYTHONPATH=build/python .venv/bin/python benchmarks/python_overhead.py
"""

import argparse
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import flowtime

PROGRAM = Path(__file__).resolve().parents[1] / "build/benchmarks/python_overhead"


def time_in_python() -> None:
    """The twin of python_overhead.cpp."""
    rows = np.frombuffer(sys.stdin.buffer.read(), dtype=np.int64).reshape(-1, 3)
    release, processing, weight = rows.T.copy()
    start = time.perf_counter()
    jobs = flowtime.Jobs(release=release, processing=processing, weight=weight)
    made = time.perf_counter()
    objective = flowtime.solve(jobs, time_limit=0).objective
    print(objective, made - start, time.perf_counter() - made)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=9)
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        return time_in_python()

    jobs = flowtime.generate("uniform", jobs=options.jobs)
    rows = np.stack([jobs.release, jobs.processing, jobs.weight], axis=1).astype(np.int64).tobytes()
    # Each run is a fresh process, so that neither side profits from memory that is already mapped.
    commands = [[str(PROGRAM)], [sys.executable, __file__, "--child"]]
    runs = [
        [subprocess.check_output(command, input=rows).split() for command in commands]
        for _ in range(options.repeats)
    ]
    if len({run[0] for pair in runs for run in pair}) != 1:
        sys.exit("the objectives differ")
    seconds = np.array([[[float(value) for value in run[1:]] for run in pair] for pair in runs])

    print(
        f"| {options.jobs:,} jobs, best of {options.repeats} | C++ (s) | Python (s) | Ratio |\n|---|---|---|---|"
    )
    steps = {
        "Jobs from arrays": seconds[..., 0],
        "solve(time_limit=0)": seconds[..., 1],
        "both": seconds.sum(2),
    }
    for name, times in steps.items():
        cpp, python = times.min(axis=0)
        print(f"| {name} | {cpp:.3f} | {python:.3f} | {python / cpp:.2f} |")


if __name__ == "__main__":
    main()
