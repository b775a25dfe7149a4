"""Reading a CSV, beside pandas.read_csv: CPU seconds and peak memory, each the best of a few runs.

Build with -DFLOWTIME_BUILD_BENCHMARKS=ON, then: python benchmarks/reading.py [--rows 1000000]
"""

from __future__ import annotations

import argparse
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

# Times the call alone, without Python's start or the import.
PANDAS = """
import sys, time, pandas
began = time.process_time()
pandas.read_csv(sys.argv[1], parse_dates=sys.argv[2:])
print(time.process_time() - began)
"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def integers(rows: int) -> Iterator[str]:
    draw = random.Random(1).random
    for job in range(rows):
        yield f"{job},{job * 60 + int(draw() * 60)},{1 + int(draw() * 100)},{1 + int(draw() * 10)}\n"


def decimals(rows: int) -> Iterator[str]:
    draw = random.Random(2).random
    for job in range(rows):
        yield f"job-{int(draw() * 2**48):012x},{job + draw():.6f},{draw():.3f},{1 + draw() * 9:.1f}\n"


def date_times(rows: int) -> Iterator[str]:
    draw = random.Random(3).random
    for job in range(rows):
        release = (datetime(2025, 1, 1) + timedelta(seconds=job + draw())).isoformat(timespec="milliseconds")
        yield f"{job},{release},{draw():.3f},{1 + int(draw() * 10)}\n"


def write(path: Path, rows: Iterator[str]) -> None:
    with path.open("w") as file:
        file.write("id,release,processing,weight\n")
        file.writelines(rows)


def measure(command: list[str]) -> Usage:
    """The whole process's use, unless it prints a time of its own."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return Usage(float(printed) if printed else usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(name: str, rows: int, path: Path, reader: str) -> Usage:
    dates = ["release"] if name == "date-times" else []
    runs = [
        (measure([reader, str(path)]), measure([sys.executable, "-c", PANDAS, str(path), *dates]))
        for _ in range(3)
    ]
    ours, theirs = min(run[0] for run in runs), min(run[1] for run in runs)
    print(
        f"| {name} | {rows:,} | {ours.seconds:.3f} | {theirs.seconds:.3f} | {ours.seconds / theirs.seconds:.2f} "
        f"| {ours.megabytes:.0f} | {theirs.megabytes:.0f} |",
        flush=True,
    )
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--binary", default="build/benchmarks/reading_once")
    arguments = parser.parse_args()
    cases: list[tuple[str, Callable[[int], Iterator[str]], int]] = [
        ("integers", integers, arguments.rows),
        ("decimals, random ids", decimals, arguments.rows),
        ("date-times", date_times, arguments.rows),
        ("integers", integers, 10 * arguments.rows),
    ]
    print("| File | Rows | flowtime, s | pandas, s | Ratio | flowtime, MB | pandas, MB |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    results = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "jobs.csv"
        for name, make, rows in cases:
            write(path, make(rows))
            results.append(compare(name, rows, path, arguments.binary))
    small, large = results[0], results[-1]
    print(
        f"\nTen times the rows take {large.seconds / small.seconds:.1f} times the time "
        f"and {large.megabytes / small.megabytes:.1f} times the memory."
    )


if __name__ == "__main__":
    main()
