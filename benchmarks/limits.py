"""How far each command passes its time limit, and a signal, on shapes of input that are hard for it.

The baseline is the time to read and write the same jobs: `inspect` with CSV out. A command's overrun is its wall
time, less the limit and that baseline. A command above the allowance runs twice more, and the medians count, since a busy
machine can add that much. The exit status is 1 if any overrun is then above the allowance.
"""

import argparse
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

BINARY = os.environ.get("FLOWTIME", "build/flowtime")
ALLOWANCE_SECONDS = 0.5
LIMIT_SECONDS = 1
GIVE_UP_SECONDS = 30
PROCESSORS = 256
CLUSTER = ["--cluster", str(PROCESSORS)]
COMMANDS = {
    "one machine": [
        ["solve"],
        ["solve", "--norm", "2"],
        ["solve", "--algorithm", "bgk"],
        ["solve", "--algorithm", "arw"],
        ["compare"],
    ],
    "cluster": [
        ["solve", *CLUSTER],
        ["solve", "--max-wait", "1000", *CLUSTER],
        ["solve", "--algorithm", "conservative", *CLUSTER],
        ["compare", *CLUSTER],
        ["compare", "--sizes", ",".join(str(PROCESSORS + 8 * step) for step in range(32)), *CLUSTER],
        ["tune", *CLUSTER],
    ],
}


def shapes(count: int, model: str) -> Iterator[tuple[str, pd.DataFrame]]:
    random = np.random.default_rng(1)
    jobs = pd.DataFrame(
        {
            "processing": random.integers(100, 10_000, count),
            "weight": random.integers(1, 10, count),
            "processors": 2 ** random.integers(0, 9, count),
        }
    )
    work = jobs.processing * (jobs.processors / PROCESSORS if model == "cluster" else 1)
    at_full_load = random.exponential(work.mean(), count).cumsum()
    overloaded = jobs.assign(release=(at_full_load / 1.5).astype(np.int64))
    yield "always overloaded", overloaded
    yield "all weights 0", overloaded.assign(weight=0)
    yield "most weights 0", overloaded.assign(weight=jobs.weight * (random.random(count) < 0.1))
    yield "one instant", jobs.assign(release=0)
    huge = jobs.assign(release=(at_full_load / 0.7).astype(np.int64))
    huge.loc[0, ["processing", "processors"]] = int(at_full_load[-1]), PROCESSORS // 2
    yield "one huge job", huge


def wall_seconds(arguments: list[str], signal_after: float | None = None) -> float:
    began = time.perf_counter()
    with subprocess.Popen([BINARY, *arguments, "--quiet"], stdout=subprocess.DEVNULL) as process:
        if signal_after is not None:
            try:
                process.wait(signal_after)
            except subprocess.TimeoutExpired:
                process.send_signal(signal.SIGTERM)
        try:
            status = process.wait(GIVE_UP_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            return math.inf
    # Status 2 is a refusal, such as tune's of a log with no second half, and it too must come in time.
    if status not in (0, 2, -signal.SIGTERM):
        raise subprocess.CalledProcessError(status, arguments)
    return time.perf_counter() - began


def overruns_once(command: list[str], file: str, baseline: float) -> tuple[float, float]:
    limited = wall_seconds([*command, file, "--time-limit", str(LIMIT_SECONDS)])
    signalled = wall_seconds([*command, file, "--time-limit", "600"], signal_after=LIMIT_SECONDS)
    return limited - LIMIT_SECONDS - baseline, signalled - LIMIT_SECONDS - baseline


def overruns(command: list[str], file: str, baseline: float) -> tuple[float, float]:
    runs = [overruns_once(command, file, baseline)]
    if max(runs[0]) > ALLOWANCE_SECONDS:
        runs += [overruns_once(command, file, baseline) for _ in range(2)]
    return median(run[0] for run in runs), median(run[1] for run in runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--models", nargs="+", choices=COMMANDS, default=list(COMMANDS))
    arguments = parser.parse_args()
    print("| Jobs | Model | Shape | Command | Read and write, s | Past the limit, s | Past a signal, s |")
    print("|--:|---|---|---|--:|--:|--:|")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder, "jobs.csv"))
        for count in arguments.jobs:
            for model in arguments.models:
                for shape, jobs in shapes(count, model):
                    jobs.to_csv(file, index=False)
                    baseline = median(wall_seconds(["inspect", file, "--format", "csv"]) for _ in range(3))
                    for command in COMMANDS[model]:
                        limit, stop = overruns(command, file, baseline)
                        worst = max(worst, limit, stop)
                        name = " ".join(word for word in command if word not in CLUSTER)[:30]
                        figures = f"{baseline:.2f} | {limit:.2f} | {stop:.2f}"
                        print(f"| {count:,} | {model} | {shape} | `{name}` | {figures} |", flush=True)
    return int(worst > ALLOWANCE_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
