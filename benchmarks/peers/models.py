"""The models, written once for both peers. Each takes the busy periods apart and fixes dominated pairs."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import combinations

from .instance import Period

Terms = list[tuple[int, int]]  # (coefficient, variable)


@dataclass(frozen=True)
class Variable:
    low: int
    high: int
    hint: int
    binary: bool = False  # The others have integer values at an optimum, whether or not a solver asks it.


@dataclass(frozen=True)
class Row:
    """The terms sum to at least `low`: always, or only where a binary variable has a value."""

    terms: Terms
    low: int
    only_if: tuple[int, int] | None = None


@dataclass
class Model:
    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: Terms = field(default_factory=list)
    offset: int = 0
    # Sets of optional intervals (start, size, end, present) that must not overlap. Only CP-SAT has them.
    disjoint: list[list[tuple[int, int, int, int]]] = field(default_factory=list)

    def add(self, low: int, high: int, hint: int, binary: bool = False) -> int:
        self.variables.append(Variable(low, high, hint, binary))
        return len(self.variables) - 1

    def require(self, terms: Terms, low: int, only_if: tuple[int, int] | None = None) -> None:
        """Adds a row, with fixed variables folded in, unless the variables' ranges already imply it."""
        if only_if is not None and self.is_fixed(only_if[0]):
            if self.variables[only_if[0]].low != only_if[1]:
                return
            only_if = None
        if self.least(terms) < low:
            low -= self.least([term for term in terms if self.is_fixed(term[1])])
            self.rows.append(Row([term for term in terms if not self.is_fixed(term[1])], low, only_if))

    def is_fixed(self, variable: int) -> bool:
        return self.variables[variable].low == self.variables[variable].high

    def least(self, terms: Terms) -> int:
        return sum(c * (self.variables[v].low if c > 0 else self.variables[v].high) for c, v in terms)


def add_completions(model: Model, period: Period) -> list[int]:
    completions = []
    for index, job in enumerate(period.jobs):
        completions.append(model.add(job.release + job.length, period.end, period.hinted_completion(index)))
        model.objective.append((job.weight, completions[-1]))
        model.offset -= job.weight * job.release
    return completions


def add_order(model: Model, period: Period) -> dict[tuple[int, int], int]:
    """For i < j, whether i completes before j."""
    return {
        (i, j): model.add(
            int(period.dominates(i, j)),
            1,
            int(period.hinted_completion(i) < period.hinted_completion(j)),
            True,
        )
        for i, j in combinations(range(len(period.jobs)), 2)
    }


def add_demands(
    model: Model, period: Period, completions: list[int], before: dict[tuple[int, int], int]
) -> None:
    """From any release time up to its own, a job waits for all that arrives and completes before it."""
    jobs = period.jobs
    for j, job in enumerate(jobs):
        terms, work = [(1, completions[j])], job.length
        for i in reversed(range(len(jobs))):
            if i < j:
                terms.append((-jobs[i].length, before[i, j]))
            elif i > j:
                terms.append((jobs[i].length, before[j, i]))
                work += jobs[i].length
            if i <= j and (i == 0 or jobs[i - 1].release < jobs[i].release):
                model.require(terms, jobs[i].release + work)


def ordering(model: Model, period: Period) -> None:
    """Linear ordering with no big-M: transitivity for every three jobs."""
    completions, before = add_completions(model, period), add_order(model, period)
    add_demands(model, period, completions, before)
    for i, j, k in combinations(range(len(period.jobs)), 3):
        model.require([(1, before[i, j]), (1, before[j, k]), (-1, before[i, k])], 0)
        model.require([(-1, before[i, j]), (-1, before[j, k]), (1, before[i, k])], -1)


def linked(model: Model, period: Period) -> None:
    """The same, but the completion times keep the order free of cycles, with n^2 rows instead of n^3."""
    completions, before = add_completions(model, period), add_order(model, period)
    add_demands(model, period, completions, before)
    for (i, j), variable in before.items():
        model.require([(1, completions[j]), (-1, completions[i])], 1, (variable, 1))
        model.require([(1, completions[i]), (-1, completions[j])], 1, (variable, 0))


def add_pieces(model: Model, period: Period) -> list[list[tuple[int, int, int, int]]]:
    """For each gap between releases, and each job released by then, (start, size, end, present)."""
    completions = add_completions(model, period)
    gaps: list[list[tuple[int, int, int, int]]] = []
    for low, high in period.gaps:
        gaps.append([])
        for index, job in enumerate(job for job in period.jobs if job.release <= low):
            at, amount = period.hinted_piece(index, (low, high))
            start, end = model.add(low, high, at), model.add(low, high, at + amount)
            size, present = (
                model.add(0, min(job.length, high - low), amount),
                model.add(0, 1, int(amount > 0), True),
            )
            model.require([(1, end), (-1, start), (-1, size)], 0)
            model.require([(-1, size)], 0, (present, 0))
            model.require([(1, completions[index]), (-1, end)], 0, (present, 1))
            gaps[-1].append((start, size, end, present))
        model.require([(-1, piece[1]) for piece in gaps[-1]], low - high)
    for index, job in enumerate(period.jobs):
        sizes = [
            (low, gap[index][1]) for (low, _), gap in zip(period.gaps, gaps, strict=True) if index < len(gap)
        ]
        model.require([(1, size) for _, size in sizes], job.length)
        # A job completes no sooner than its mean busy time plus half its length.
        mean_busy = [(-2 * low, size) for low, size in sizes]
        model.require([(2 * job.length, completions[index]), *mean_busy], job.length**2)
    return gaps


def work(model: Model, period: Period) -> None:
    """One amount of work per job and gap between releases. Within a gap, jobs run in one global order."""
    before = add_order(model, period)
    for number, gap in enumerate(add_pieces(model, period)):
        place_absent_hints(model, period, gap, period.gaps[number][0])
        for i, j in combinations(range(len(gap)), 2):
            model.require([(1, gap[j][0]), (-1, gap[i][2])], 0, (before[i, j], 1))
            model.require([(1, gap[i][0]), (-1, gap[j][2])], 0, (before[i, j], 0))


def place_absent_hints(model: Model, period: Period, gap: list[tuple[int, int, int, int]], now: int) -> None:
    """Empty pieces have a place in the order too, so the hint must put them there."""
    for index in sorted(range(len(gap)), key=period.hinted_completion):
        start, size, end, _ = gap[index]
        model.variables[start] = replace(model.variables[start], hint=now)
        now += model.variables[size].hint
        model.variables[end] = replace(model.variables[end], hint=now)


def intervals(model: Model, period: Period) -> None:
    """One optional interval per job and gap between releases."""
    model.disjoint += add_pieces(model, period)


MODELS: dict[str, Callable[[Model, Period], None]] = {
    "ordering": ordering,
    "linked": linked,
    "work": work,
    "intervals": intervals,
}


def build(name: str, periods: list[Period]) -> Model:
    model = Model()
    for period in periods:
        MODELS[name](model, period)
    hints = [variable.hint for variable in model.variables]
    in_range = all(variable.low <= variable.hint <= variable.high for variable in model.variables)
    in_force = (row for row in model.rows if row.only_if is None or hints[row.only_if[0]] == row.only_if[1])
    if not in_range or any(sum(c * hints[v] for c, v in row.terms) < row.low for row in in_force):
        raise ValueError(f"the hint does not fit the model {name}, so a peer would ignore it")
    return model
