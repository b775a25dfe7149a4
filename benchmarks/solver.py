"""The automatic algorithm: gaps beside the first bound's, two threads against one, and limits held.

The gaps need FLOWTIME_DATA, a folder that holds cases/known.csv.
"""

import argparse
import csv
import functools
import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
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
    """The baseline is two separate one-thread runs at once: all that the machine's two cores can give."""
    print(
        "| Work | One thread, s | Two threads, s | Speed-up | Two processes' speed-up |\n|---|--:|--:|--:|--:|"
    )
    for name, path, work in [
        ("Many periods", generate(folder, "uniform", 40_000, 0.92), 5_000_000),
        ("One period", generate(folder, "correlated", 200, 1.5), 300_000_000),
    ]:
        run = functools.partial(solve, path, "--work-limit", str(work), "--threads")
        one, two = run("1"), run("2")
        if (one["schedule"], one["lower_bound"]) != (two["schedule"], two["lower_bound"]):
            raise SystemExit(f"{name}: the thread count changed the answer")
        with ThreadPoolExecutor(2) as pool:
            side_by_side = max(result["seconds"] for result in pool.map(run, ["1", "1"]))
        alone, shared = one["seconds"], two["seconds"]
        print(
            f"| {name} | {alone:.2f} | {shared:.2f} | {alone / shared:.2f} | {2 * alone / side_by_side:.2f} |",
            flush=True,
        )


def limits(folder: Path) -> None:
    """Measures before it reads any result, because a child's peak memory starts from its parent's."""
    shapes = [("uniform", 100_000, 1.02), ("bursty", 100_000, 3), ("correlated", 200, 1.5)]
    paths = [generate(folder, *shape) for shape in shapes]
    options = ["--quiet", "--memory-limit", "200", "--format", "json"]
    usages = [measure([BINARY, "solve", str(path), *options], path.with_suffix(".json")) for path in paths]
    print(
        "| Jobs, with 10 s and 200 MB allowed | Wall s | Peak MB | First gap | Gap |\n|---|--:|--:|--:|--:|"
    )
    for (family, jobs, load), path, usage in zip(shapes, paths, usages, strict=True):
        first, result = solve(path, "--time-limit", "0"), json.loads(path.with_suffix(".json").read_text())
        print(
            f"| {jobs:,} {family}, load {load} | {usage.wall:.2f} | {usage.megabytes:.0f} "
            f"| {first['gap']:.4%} | {result['gap']:.4%} |"
        )


def main() -> None:
    tables = {"limits": limits, "gaps": gaps, "threads": threads}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    for name in parser.parse_args().only:
        with tempfile.TemporaryDirectory() as folder:
            tables[name](Path(folder))
        print()


if __name__ == "__main__":
    main()
