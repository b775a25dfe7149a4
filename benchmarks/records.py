"""The search on whole cluster logs and on one machine without preemption, beside another build of the command.

FLOWTIME_DATA names a folder that holds records/ and cluster/literature/, and FLOWTIME_BASELINE the other build.
Arguments that this script does not know, such as --time-limit 1, go to both. The logs' traces are plotted in
build/records.svg.
"""

import argparse
import csv
import functools
import os
import statistics
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from solver import BASELINE, cells, solve


class Run(NamedTuple):
    log: str
    result: dict[str, Any]
    baseline: dict[str, Any]
    trace: list[dict[str, str]]

    def ratio(self) -> float:
        """Of objective minus bound, to the baseline's."""
        ours, theirs = (side["objective"] - side["lower_bound"] for side in (self.result, self.baseline))
        return float(ours / theirs)


def run_log(path: Path, options: list[str], baseline: str) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.csv")
        results = solve(path, *options, "--trace", str(trace)), solve(path, *options, binary=baseline)
        rows = list(csv.DictReader(trace.read_text().splitlines()))
    if max(result["lower_bound"] for result in results) > min(result["objective"] for result in results):
        raise SystemExit(f"{path.name}: a bound is above a schedule")
    # A result's schedule is large, and of no use here.
    ours, theirs = ({key: value for key, value in r.items() if not isinstance(value, list)} for r in results)
    return Run(path.name.split(".")[0], ours, theirs, rows)


def mean_wait(result: dict[str, Any], key: str) -> str:
    return f"{(result[key] - result['unavoidable']) / result['job_count']:,.0f}"


def plot(runs: list[Run], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 2.4 * ((len(runs) + 3) // 4)), layout="constrained")
    for place, run in enumerate(runs):
        axes = figure.add_subplot((len(runs) + 3) // 4, 4, place + 1, title=run.log, ylim=(0, 105))
        rows = [[float(row[key]) for key in ("seconds", "objective", "bound")] for row in run.trace]
        gaps = [
            100 * (objective - bound) / (objective - run.result["unavoidable"])
            for _, objective, bound in rows
        ]
        axes.step([row[0] for row in rows], gaps, where="post", color="#0072b2", label="flowtime")
        end = run.baseline["seconds"], 100 * run.baseline["waiting_gap"]
        axes.scatter(*end, facecolors="none", edgecolors="#d55e00", label="baseline")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].legend(frameon=False)
    figure.supxlabel("Seconds")
    figure.supylabel("Waiting gap, %")
    figure.savefig(path, metadata={"Date": None})


def known_logs(data: Path) -> Iterator[tuple[dict[str, str], Path, list[str]]]:
    """Each log's row of known figures, its file, and its options."""
    for known in csv.DictReader((data / "records/known.csv").read_text().splitlines()):
        path = data / "records" / f"{known['name']}.csv.gz"
        yield known, path, ["--cluster", known["processors"], "--weight", "1"]


def logs(data: Path, options: list[str], baseline: str) -> None:
    print(
        "| Log | Jobs | Waiting gap | Mean wait, s: EASY | Best found | Bound | Baseline's waiting gap | Ratio |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    runs = []
    for known, path, model in known_logs(data):
        run = run_log(path, [*model, *options], baseline)
        runs.append(run)
        print(
            f"| {run.log} | {run.result['job_count']:,} | {run.result['waiting_gap']:.0%}",
            f"| {int(known['easy_wait']) / int(known['jobs']):,.0f} | {mean_wait(run.result, 'objective')}",
            f"| {mean_wait(run.result, 'lower_bound')} | {run.baseline['waiting_gap']:.0%} | {run.ratio():.2f} |",
            flush=True,
        )
    gaps = [run.result["waiting_gap"] for run in runs]
    print(f"\nWaiting gap: {min(gaps):.0%} to {max(gaps):.0%}, median {statistics.median(gaps):.0%}")
    print(f"Ratio: geometric mean {statistics.geometric_mean(run.ratio() for run in runs):.2f}")
    plot(runs, Path("build/records.svg"))


def threads(data: Path, options: list[str], _baseline: str) -> None:
    """The baseline is two one-thread solves at once, which is all that two cores can give."""
    print(
        "| Log | Two threads, s | Two one-thread solves at once, s | Share of their gain |\n|---|--:|--:|--:|"
    )
    for known, path, model in known_logs(data):
        name = known["name"]
        run = functools.partial(solve, path, *model, "--work-limit", "5e8", *options, "--threads")
        shared = run("2")
        with ThreadPoolExecutor(2) as pool:
            apart = list(pool.map(run, ["1", "1"]))
        if any(shared[key] != apart[0][key] for key in ("schedule", "lower_bound")):
            raise SystemExit(f"{name}: the thread count changed the answer")
        seconds = statistics.mean(result["seconds"] for result in apart)
        share = seconds / 2 / shared["seconds"]
        print(f"| {name} | {shared['seconds']:.1f} | {seconds:.1f} | {share:.0%} |", flush=True)


def one_machine(data: Path, options: list[str], baseline: str) -> None:
    print("| Case | Gap | Seconds | Baseline's gap | Seconds |\n|---|--:|--:|--:|--:|")
    for path in sorted(data.glob("cluster/literature/m1-*.csv")):
        results = (
            solve(path, "--cluster", "1", *options),
            solve(path, "--cluster", "1", *options, binary=baseline),
        )
        print(f"| {path.stem} |", " | ".join(map(cells, results)), "|", flush=True)


def main() -> None:
    tables = {"logs": logs, "threads": threads, "one-machine": one_machine}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    arguments, options = parser.parse_known_args()
    if BASELINE is None or "FLOWTIME_DATA" not in os.environ:
        parser.error("set FLOWTIME_DATA and FLOWTIME_BASELINE")
    for name in arguments.only:
        tables[name](Path(os.environ["FLOWTIME_DATA"]), options, BASELINE)
        print()


if __name__ == "__main__":
    main()
