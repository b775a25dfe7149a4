"""Times flowtime, CP-SAT and HiGHS to a proof of optimality, one solve at a time, beside WSRPT."""

import argparse
import json
import os
import re
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

from .solvers import PEERS, Settings, solve
from .summary import Record, disagreements, markdown, plot

GENERATED = ["uniform", "heavy-tailed", "bursty", "correlated", "stretch", "equal-length"]
BEST_PEERS = ["cp-sat:ordering", "highs:linked"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("benchmarks/peers/run", description=__doc__)
    add = parser.add_argument
    add("--sizes", type=int, nargs="+", default=[12, 25, 50, 100, 200], help="default: %(default)s")
    add("--families", nargs="+", help="default: all in $FLOWTIME_DATA/cases, or else generated ones")
    add(
        "--peers",
        nargs="+",
        choices=PEERS,
        default=BEST_PEERS,
        metavar="PEER:MODEL",
        help=f"of {', '.join(PEERS)}",
    )
    add("--time-limit", type=float, default=60, help="seconds for each solve; default: %(default)s")
    add(
        "--threads",
        type=int,
        default=len(os.sched_getaffinity(0)),
        help="for every solver; default: all cores",
    )
    add(
        "--keep-climbing",
        action="store_true",
        help="run a peer on a family's larger sizes after it fails one",
    )
    add("--output", type=Path, default=Path("build/peers"), help="folder for results.jsonl and peers.svg")
    add("--resume", action="store_true", help="keep the saved results that have this limit and thread count")
    add("--summary-only", action="store_true", help="solve nothing, and summarise those saved results")
    return parser.parse_args()


def find_cases(arguments: argparse.Namespace, binary: str) -> dict[tuple[int, str], Path]:
    cases = {}
    if data := os.environ.get("FLOWTIME_DATA"):
        for path in Path(data, "cases").glob("*.csv"):
            name = re.fullmatch(r"(.+)-n(\d+)", path.stem)
            if name and int(name[2]) in arguments.sizes and name[1] in (arguments.families or [name[1]]):
                cases[int(name[2]), name[1]] = path
        return cases
    for family in arguments.families or GENERATED:
        for size in arguments.sizes:
            path = cases[size, family] = arguments.output / f"{family}-n{size}.csv"
            subprocess.run(
                [binary, "generate", family, "--jobs", str(size), "--output", str(path)], check=True
            )
    return cases


def saved_records(path: Path, settings: Settings, solvers: list[str]) -> list[Record]:
    records = [Record(**json.loads(line)) for line in path.read_text().splitlines()] if path.exists() else []
    same = (settings.time_limit, settings.threads)
    return [r for r in records if (r.time_limit, r.threads) == same and r.solver in solvers]


def measure(
    arguments: argparse.Namespace, settings: Settings, solvers: list[str], records: list[Record]
) -> None:
    """Smallest first, saving each result, so that a run that is cut short still compares all families."""
    with (arguments.output / "results.jsonl").open("a" if arguments.resume else "w") as log:
        for (size, family), path in sorted(find_cases(arguments, settings.binary).items()):
            for solver in solvers:
                earlier = [r for r in records if (r.family, r.solver) == (family, solver)]
                gave_up = solver in PEERS and any(r.size < size and not r.proved for r in earlier)
                if any(r.size == size for r in earlier) or (gave_up and not arguments.keep_climbing):
                    continue
                outcome = solve(solver, path, settings)
                records.append(
                    Record(
                        family,
                        size,
                        solver,
                        **asdict(outcome),
                        time_limit=settings.time_limit,
                        threads=settings.threads,
                    )
                )
                print(json.dumps(asdict(records[-1])), file=log, flush=True)
                print(f"{family}, {size} jobs, {solver}: {outcome}", file=sys.stderr)


def main() -> int:
    arguments = parse_arguments()
    settings = Settings(os.environ.get("FLOWTIME", "build/flowtime"), arguments.time_limit, arguments.threads)
    solvers = ["flowtime", *arguments.peers, "wsrpt"]
    arguments.output.mkdir(parents=True, exist_ok=True)
    keep = arguments.resume or arguments.summary_only
    records = saved_records(arguments.output / "results.jsonl", settings, solvers) if keep else []
    try:
        if not arguments.summary_only:
            measure(arguments, settings, solvers, records)
    except KeyboardInterrupt:
        print("Interrupted; --resume goes on from here.", file=sys.stderr)
    if not records:
        sys.exit("No case or saved result matches these options.")
    print(f"{settings.time_limit:g} s and {settings.threads} threads for each solve.\n")
    print(markdown(records, solvers))
    plot(records, solvers, arguments.output / "peers.svg")
    wrong = disagreements(records)
    print("\n" + "\n".join(wrong or ["All proved optima agree, and no bound is above any schedule."]))
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
