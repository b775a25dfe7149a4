"""Results as Markdown tables and a plot."""

import statistics
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Record:
    family: str
    size: int
    solver: str
    objective: int
    bound: int
    seconds: float
    time_limit: float
    threads: int

    @property
    def proved(self) -> bool:
        return self.bound == self.objective


Cases = dict[tuple[str, int], dict[str, Record]]


def by_case(records: list[Record]) -> Cases:
    cases: Cases = {}
    for record in sorted(records, key=lambda record: (record.family, record.size)):
        cases.setdefault((record.family, record.size), {})[record.solver] = record
    return cases


def disagreements(records: list[Record]) -> list[str]:
    """Each bound that lies above another solver's schedule. Two different proved optima make one."""
    return [
        f"{one.family}, {one.size} jobs: {one.solver} proved {one.bound}, "
        f"but {other.solver} found {other.objective}"
        for case in by_case(records).values()
        for one in case.values()
        for other in case.values()
        if one.bound > other.objective
    ]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def cell(case: dict[str, Record], solver: str) -> str:
    if solver not in case:
        return "not run"
    record = case[solver]
    if solver == "wsrpt":
        return f"+{100 * (record.objective / min(other.objective for other in case.values()) - 1):.2g}%"
    return (
        duration(record.seconds)
        if record.proved
        else f"gap {100 * (1 - record.bound / record.objective):.2g}%"
    )


def faster_peer_proof(case: dict[str, Record]) -> float | None:
    return min(
        (record.seconds for name, record in case.items() if ":" in name and record.proved), default=None
    )


def speed_up(case: dict[str, Record]) -> float | None:
    """Where only a peer has a proof, flowtime counts with its time at the limit, and so as slower."""
    peer = faster_peer_proof(case)
    return None if peer is None or "flowtime" not in case else peer / case["flowtime"].seconds


def table(rows: list[list[str]]) -> str:
    header, *body = rows
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])


def markdown(records: list[Record], solvers: list[str]) -> str:
    cases = by_case(records)
    times = [["Family", "Jobs", *solvers, "Faster peer / flowtime"]]
    for (family, size), case in cases.items():
        ratio = speed_up(case)
        times.append(
            [family, str(size), *(cell(case, s) for s in solvers), "" if ratio is None else f"{ratio:,.0f}"]
        )
    provers = [solver for solver in solvers if solver != "wsrpt"]
    counts = [["Jobs", *(f"Proved by {solver}" for solver in provers)]]
    for size in sorted({record.size for record in records}):
        runs = [[r.proved for r in records if (r.size, r.solver) == (size, solver)] for solver in provers]
        counts.append([str(size), *(f"{sum(proofs)} of {len(proofs)} run" for proofs in runs)])
    parts = [
        "Time to proof, or the gap at the limit. wsrpt: how far it is above the best schedule found.",
        table(times),
        table(counts),
    ]
    if ratios := [ratio for case in cases.values() if (ratio := speed_up(case)) is not None]:
        parts.append(
            f"On the {len(ratios)} cases that a peer proved, flowtime was "
            f"{statistics.geometric_mean(ratios):,.0f} times as fast as the faster peer (geometric mean; "
            f"least {min(ratios):,.1f}), and slower on {sum(ratio < 1 for ratio in ratios)}."
        )
    return "\n\n".join(parts)


def plot(records: list[Record], solvers: list[str], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    limit = records[0].time_limit
    provers = [solver for solver in solvers if solver != "wsrpt"]
    colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]  # Okabe and Ito's.
    for index, solver in enumerate(provers):
        colour, marker, shift = (
            colours[index % len(colours)],
            "os^Dv"[index % 5],
            1.06 ** (index - len(provers) // 2),
        )
        proved = [r for r in records if r.solver == solver and r.proved]
        sizes = [r.size * shift for r in proved]
        axes.scatter(sizes, [r.seconds for r in proved], color=colour, marker=marker, alpha=0.8, label=solver)
        failed = [r.size * shift for r in records if r.solver == solver and not r.proved]
        axes.scatter(failed, [limit] * len(failed), facecolors="none", edgecolors=colour, marker=marker, s=70)
    axes.axhline(limit, color="grey", linestyle=":", label="time limit (hollow: not proved)")
    axes.set(xscale="log", yscale="log", xlabel="Jobs", ylabel="Seconds to prove the optimum")
    ticks = sorted({record.size for record in records})
    axes.set_xticks(ticks, [str(tick) for tick in ticks])
    axes.set_xticks([], minor=True)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False, fontsize="small")
    figure.savefig(path, metadata={"Date": None} if path.suffix == ".svg" else None)
