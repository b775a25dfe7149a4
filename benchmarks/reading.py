"""Reading a CSV, beside pandas.read_csv: CPU seconds and peak memory, each the best of a few runs.

Build with -DFLOWTIME_BUILD_BENCHMARKS=ON, then: python benchmarks/reading.py [--rows 1000000]
Where FLOWTIME_BASELINE names another build of the command, it compares tables and logs with that instead.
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
from statistics import median
from typing import NamedTuple

from solver import BASELINE, BINARY

# Times the call alone, without Python's start or the import.
PANDAS = """
import sys, time, pandas
began = time.process_time()
pandas.read_csv(sys.argv[1], parse_dates=sys.argv[2:])
print(time.process_time() - began)
"""
PLAIN_HEADER = "id,release,processing,weight"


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


def sacct(rows: int) -> Iterator[str]:
    draw = random.Random(4).randrange
    for job in range(rows):
        submit = datetime(2025, 1, 1) + timedelta(seconds=30 * job + draw(30))
        start, length = submit + timedelta(seconds=draw(5000)), timedelta(seconds=1 + draw(30_000))
        times = "|".join(time.isoformat() for time in (submit, start, start + length))
        yield f"{job + 1}|user{draw(200)}|cpu|{times}|{length!s:0>8}|{2 ** draw(7)}|COMPLETED|1-00:00:00\n"


def swf(rows: int) -> Iterator[str]:
    draw = random.Random(5).randrange
    for job in range(rows):
        times, width = f"{30 * job + draw(30)} {draw(5000)} {1 + draw(30_000)}", 2 ** draw(7)
        yield f"{job + 1} {times} {width} -1 -1 {width} 86400 -1 1 {draw(200)} {draw(9)} -1 1 -1 -1 -1\n"


def recorded(rows: int) -> Iterator[str]:
    draw = random.Random(6).randrange
    for job in range(rows):
        release = 30 * job + draw(30)
        yield f"{job},{release},{1 + draw(30_000)},{2 ** draw(7)},86400,u{draw(200)},{release + draw(5000)}\n"


def write(path: Path, rows: Iterator[str], header: str = PLAIN_HEADER) -> None:
    with path.open("w") as file:
        file.write(header + "\n")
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


def beside_another_build(rows: int, baseline: str) -> None:
    """Times `inspect`. The two builds take turns, so that a busy moment slows both."""
    print("| File | Seconds | Baseline's | Median ratio |\n|---|--:|--:|--:|")
    for name, make, header in [
        ("integers.csv", integers, PLAIN_HEADER),
        ("decimals.csv", decimals, PLAIN_HEADER),
        ("date-times.csv", date_times, PLAIN_HEADER),
        ("recorded.csv", recorded, "id,release,processing,processors,estimate,user,start"),
        ("sacct.txt", sacct, "JobID|User|Partition|Submit|Start|End|Elapsed|NCPUS|State|Timelimit"),
        ("log.swf", swf, "; MaxProcs: 512"),
    ]:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, name)
            write(path, make(rows), header)
            arguments = ["inspect", str(path), "--quiet", "--output", str(Path(folder, "summary.txt"))]
            runs = [
                [measure([binary, *arguments]).seconds for binary in (BINARY, baseline)] for _ in range(21)
            ]
        ours, theirs = map(median, zip(*runs, strict=True))
        print(
            f"| {name} | {ours:.2f} | {theirs:.2f} | {median(run[0] / run[1] for run in runs):.2f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--binary", default="build/benchmarks/reading_once")
    arguments = parser.parse_args()
    if BASELINE is not None:
        beside_another_build(arguments.rows // 4, BASELINE)
        return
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
