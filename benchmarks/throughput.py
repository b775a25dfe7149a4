"""CSV in and schedule out, with --time-limit 0, against sorting the same file by release."""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def measure(command: list[str], output: Path) -> Usage:
    with output.open("w") as file:
        began = time.perf_counter()
        # The C locale is sort's fastest.
        process = subprocess.Popen(command, stdout=file, env=os.environ | {"LC_ALL": "C"})
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Usage(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts")
    arguments = parser.parse_args()
    binary = os.environ.get("FLOWTIME", "build/flowtime")
    print(
        "| Jobs | Command | Wall s | CPU s | Peak MB | Wall / sort | CPU / sort |\n|---|---|---|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as folder:
        jobs, output = Path(folder, "jobs.csv"), Path(folder, "output")
        solve = [binary, "solve", str(jobs), "--quiet", "--time-limit", "0", "--format"]
        commands = {
            "sort -t, -k2,2n": ["sort", "-t,", "-k2,2n", str(jobs)],
            "flowtime, CSV out": [*solve, "csv"],
            "flowtime, JSON out": [*solve, "json"],
        }
        for count in arguments.jobs:
            measure([binary, "generate", "uniform", "--jobs", str(count)], jobs)
            baseline = None
            for name, command in commands.items():
                best = min(measure(command, output) for _ in range(arguments.repeats))
                baseline = baseline or best
                print(
                    f"| {count:,} | {name} | {best.wall:.2f} | {best.cpu:.2f} | {best.megabytes:.0f} "
                    f"| {best.wall / baseline.wall:.2f} | {best.cpu / baseline.cpu:.2f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
