from __future__ import annotations

import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _core
from ._comparison import Comparison
from ._executors import Executor, count_workers, run_batches
from ._extras import data_frame
from ._interrupts import unless_interrupted
from ._jobs import Jobs, JobsLike, as_jobs
from ._options import CompareOptions, SolveOptions, check_names, reading_part
from ._result import Progress, Result
from ._schedules import ScheduleLike, load_schedule

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack


OnProgress = Callable[[Progress], object]


def _pose(jobs: Jobs, options: Mapping[str, Any], initial: ScheduleLike | None = None) -> _core.Problem:
    return _core.pose(jobs._handle, dict(options), None if initial is None else load_schedule(initial, jobs))


def _adapt(progress: OnProgress | None) -> Callable[[float, float, float], object] | None:
    return None if progress is None else lambda *state: progress(Progress(*state))


def _workers(executor: Executor, workers: int | None) -> int:
    if workers is None:
        return count_workers(executor)
    if not isinstance(workers, numbers.Integral) or workers < 1:
        raise ValueError(f"workers must be a whole number, at least 1; got {workers!r}")
    return int(workers)


def solve(
    jobs: JobsLike,
    *,
    initial: ScheduleLike | None = None,
    progress: OnProgress | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """The best schedule that can be found, a lower bound, and the gap between them.

    >>> jobs = Jobs(release=[0, 0, 3], processing=[3, 1, 1], weight=[8, 3, 7])
    >>> solve(jobs, time_limit=1).objective
    46
    >>> solve(jobs, algorithm="wsrpt").objective
    49

    jobs: Jobs, or a file or table together with the options of Jobs.
    algorithm: "auto", "bgk", "bgk-exact", or a policy such as "fifo", "srpt" or "wsrpt".
    norm: minimise (sum of (weight x flow)^norm)^(1/norm), for a norm from 1 to math.inf.
    time_limit: wall seconds; 10 by default, or none with work_limit. 0 gives the first schedule and bound.
    work_limit: counted steps for each busy period, which gives the same answer on every machine.
    gap, memory_limit, threads, quantum, short_jobs: as on the command line.
    initial: a schedule to start from, in any form that verify() takes.
    progress: called on this thread with a Progress, as the objective or the bound improves.
    executor: a dask.distributed.Client or a concurrent.futures.Executor to spread busy periods over.
    workers: how many tasks the executor runs at once, where it cannot tell.

    Bad input is a ValueError. Ctrl-C, or an exception from `progress`, stops the solve; the exception is then
    raised with the best result so far as its attribute `result`.
    """
    check_names(options, SolveOptions)
    jobs = as_jobs(jobs, reading_part(options))
    problem = _pose(jobs, options, initial)
    if executor is None:
        handle, exception = problem.solve(_adapt(progress))
    else:
        batches = _core.split(problem, _workers(executor, workers))
        exception = run_batches(executor, [batches], _adapt(progress))
        handle = batches.merge()
    return unless_interrupted(Result(handle, jobs), exception)


def compare(
    jobs: JobsLike,
    *,
    schedules: Mapping[str, ScheduleLike] | None = None,
    initial: ScheduleLike | None = None,
    progress: OnProgress | None = None,
    **options: Unpack[CompareOptions],
) -> Comparison:
    """Scores every policy, the trace's recorded times and your own `schedules` against one lower bound.

    The options are those of solve(), and the time limit covers all rows together.

    >>> jobs = Jobs(id=["a", "b"], release=[0, 1], processing=[4, 1])
    >>> compare(jobs, schedules={"ours": [("a", 0, 4), ("b", 4, 5)]})["ours"].objective
    8
    """
    check_names(options, CompareOptions)
    jobs = as_jobs(jobs, reading_part(options))
    loaded = {name: load_schedule(schedule, jobs) for name, schedule in (schedules or {}).items()}
    handle, exception = _pose(jobs, options, initial).compare(loaded, _adapt(progress))
    return unless_interrupted(Comparison(handle, jobs), exception)


class Sweep(dict[Hashable, Result]):
    """The results of sweep(), under the keys of its instances."""

    def to_pandas(self) -> pd.DataFrame:
        """One row for each instance, indexed by its key."""
        names = ("status", "stop_reason", "objective", "lower_bound", "gap", "seconds")
        frame = data_frame({name: [getattr(result, name) for result in self.values()] for name in names})
        return frame.set_axis(list(self))


def sweep(
    instances: Mapping[Any, JobsLike] | Iterable[JobsLike],
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    **options: Unpack[SolveOptions],
) -> Sweep:
    """Solves several instances, side by side if given an executor. Each has the whole of every limit.

    `instances` maps keys of your choice to whatever solve() takes; those in a list are keyed by position.

    >>> trace = generate("uniform", jobs=20)
    >>> results = sweep({load: Jobs(trace, load=load) for load in (0.5, 0.9)})
    >>> results[0.5].objective < results[0.9].objective
    True
    """
    check_names(options, SolveOptions)
    if isinstance(instances, str) or hasattr(instances, "columns"):
        raise TypeError("sweep() takes a mapping or a list of instances; for one instance, use solve()")
    keyed = instances.items() if isinstance(instances, Mapping) else enumerate(instances)
    jobs = {key: as_jobs(source, reading_part(options)) for key, source in keyed}
    problems = {key: _pose(each, options) for key, each in jobs.items()}
    results = Sweep()
    if executor is None:
        for key, problem in problems.items():
            handle, exception = problem.solve(None)
            results[key] = Result(handle, jobs[key])
            unless_interrupted(results, exception)
        return results

    share = max(1, _workers(executor, workers) // max(1, len(jobs)))
    solves = {key: _core.split(problem, share) for key, problem in problems.items()}
    exception = run_batches(executor, list(solves.values()), None)
    results.update((key, Result(batches.merge(), jobs[key])) for key, batches in solves.items())
    return unless_interrupted(results, exception)
