"""Instances, and what every model may know about them before it is solved."""

import csv
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Job:
    name: str
    release: int
    length: int
    weight: int


@dataclass(frozen=True)
class Period:
    """A busy period's jobs in release order, with WSRPT's pieces (start, end) of each as the hint."""

    jobs: list[Job]
    hint: list[list[tuple[int, int]]]

    @property
    def end(self) -> int:
        return self.jobs[0].release + sum(job.length for job in self.jobs)

    @property
    def gaps(self) -> list[tuple[int, int]]:
        """From each release time to the next, and from the last to the end."""
        times = sorted({job.release for job in self.jobs})
        return list(zip(times, [*times[1:], self.end], strict=True))

    def hinted_completion(self, job: int) -> int:
        return self.hint[job][-1][1]

    def hinted_piece(self, job: int, gap: tuple[int, int]) -> tuple[int, int]:
        """The start and the amount of a job's work in a gap."""
        for start, end in self.hint[job]:
            if start < gap[1] and end > gap[0]:
                return max(start, gap[0]), min(end, gap[1]) - max(start, gap[0])
        return gap[1], 0

    def dominates(self, first: int, second: int) -> bool:
        """A job that is no later, no longer and no lighter completes first in some optimal schedule."""
        one, other = self.jobs[first], self.jobs[second]
        return first < second and one.length <= other.length and one.weight >= other.weight


def read_jobs(path: Path) -> list[Job]:
    with path.open(newline="", encoding="utf-8") as file:
        return [
            Job(row["id"], int(row["release"]), int(row["processing"]), int(row["weight"]))
            for row in csv.DictReader(file)
        ]


def busy_periods(jobs: list[Job], hint: dict[str, list[tuple[int, int]]]) -> list[Period]:
    periods: list[Period] = []
    for job in sorted(jobs, key=lambda job: (job.release, job.length, -job.weight)):
        if job.length == 0:
            continue
        if not periods or job.release >= periods[-1].end:
            periods.append(Period([], []))
        periods[-1].jobs.append(job)
        periods[-1].hint.append(hint[job.name])
    return periods
