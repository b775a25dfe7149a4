"""The automatic algorithm: gaps beside the first bound's, two threads against one, and limits held.

The gaps need FLOWTIME_DATA, a folder that holds cases/known.csv.
"""

import argparse
import csv
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from throughput import measure

BINARY = os.environ.get("FLOWTIME", "build/flowtime")


def solve(path: Path, *options: str) -> dict[str, Any]:
    command = [BINARY, "solve", str(path), "--quiet", "--format", "json", *options]
    result: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return result


def generate(folder: Path, family: str, jobs: int, load: float) -> Path:
    path = folder / f"{family}-{jobs}-{load}.csv"
    measure([BINARY, "generate", family, "--jobs", str(jobs), "--load", str(load)], path)
    return path


def gaps(_: Path) -> None:
    if "FLOWTIME_DATA" not in os.environ:
        print("Gaps skipped: FLOWTIME_DATA is not set.")
        return
    cases = Path(os.environ["FLOWTIME_DATA"], "cases")
    print("| Case | Jobs | First gap | Gap | Seconds | Against the best known |\n|---|--:|--:|--:|--:|--:|")
    with open(cases / "known.csv", newline="") as file:
        for known in csv.DictReader(file):
            if int(known["jobs"]) < 200:
                continue
            path = cases / f"{known['case']}.csv"
            first, result = solve(path, "--time-limit", "0"), solve(path)
            gap = "proved" if result["status"] == "optimal" else f"{result['gap']:.3%}"
            print(
                f"| {known['case']} | {result['job_count']:,} | {first['gap']:.3%} | {gap} "
                f"| {result['seconds']:.2f} | {result['objective'] / int(known['best']) - 1:+.4%} |",
                flush=True,
            )


def threads(folder: Path) -> None:
    print("| Work | One thread, s | Two threads, s | Speed-up |\n|---|--:|--:|--:|")
    for name, path, work in [
        ("Many periods", generate(folder, "uniform", 40_000, 0.92), 5_000_000),
        ("One period", generate(folder, "correlated", 200, 1.5), 800_000_000),
    ]:
        one, two = (solve(path, "--work-limit", str(work), "--threads", count) for count in "12")
        if (one["schedule"], one["lower_bound"]) != (two["schedule"], two["lower_bound"]):
            raise SystemExit(f"{name}: the thread count changed the answer")
        seconds = one["seconds"], two["seconds"]
        print(f"| {name} | {seconds[0]:.2f} | {seconds[1]:.2f} | {seconds[0] / seconds[1]:.2f} |", flush=True)


def limits(folder: Path) -> None:
    print(
        "| Jobs, with 10 s and 200 MB allowed | Wall s | Peak MB | First gap | Gap |\n|---|--:|--:|--:|--:|"
    )
    for family, jobs, load in [("uniform", 100_000, 1.02), ("bursty", 100_000, 3), ("correlated", 200, 1.5)]:
        path, output = generate(folder, family, jobs, load), folder / "result.json"
        usage = measure(
            [BINARY, "solve", str(path), "--quiet", "--memory-limit", "200", "--format", "json"], output
        )
        first, result = solve(path, "--time-limit", "0"), json.loads(output.read_text())
        print(
            f"| {jobs:,} {family}, load {load} | {usage.wall:.2f} | {usage.megabytes:.0f} "
            f"| {first['gap']:.4%} | {result['gap']:.4%} |",
            flush=True,
        )


def main() -> None:
    tables = {"gaps": gaps, "threads": threads, "limits": limits}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    for name in parser.parse_args().only:
        with tempfile.TemporaryDirectory() as folder:
            tables[name](Path(folder))
        print()


if __name__ == "__main__":
    main()
