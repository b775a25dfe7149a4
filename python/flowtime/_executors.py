"""Hands the library's batches to an executor, which does all the scheduling and the transport."""

from __future__ import annotations

import concurrent.futures
import warnings
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from . import _core


class DaskClient(Protocol):
    def get_executor(self, *, pure: bool) -> Any: ...
    def nthreads(self) -> Any: ...


Executor = concurrent.futures.Executor | DaskClient


def count_workers(executor: Any) -> int:
    """How many tasks the executor runs at once. concurrent.futures has no public way to ask."""
    client = getattr(executor, "_client", executor)
    count = (
        sum(client.nthreads().values())
        if hasattr(client, "nthreads")
        else getattr(executor, "_max_workers", 0)
    )
    return int(count) or _core.usable_cores()


def solve_batch(problem: _core.Problem) -> _core.Result:
    result, exception = problem.solve(None)
    if exception is not None:
        raise exception
    return result


def _result_or_retry(future: concurrent.futures.Future[_core.Result], problem: _core.Problem) -> _core.Result:
    try:
        return future.result()
    except ValueError:
        raise
    except Exception as error:
        # Dask reruns a lost worker's tasks by itself. This is for when it gives up, or a process pool breaks.
        warnings.warn(
            f"a worker failed ({error!r}), so its batch is solved here", RuntimeWarning, stacklevel=2
        )
        return solve_batch(problem)


def _submit(
    pool: concurrent.futures.Executor, problem: _core.Problem
) -> concurrent.futures.Future[_core.Result]:
    try:
        return pool.submit(solve_batch, problem)
    except concurrent.futures.BrokenExecutor as error:
        failed: concurrent.futures.Future[_core.Result] = concurrent.futures.Future()
        failed.set_exception(error)
        return failed


def run_batches(
    executor: Any, solves: Sequence[_core.Batches], progress: Callable[[float, float, float], object] | None
) -> BaseException | None:
    """Records a result for every batch, unless Ctrl-C or `progress` raises. Returns that exception, if any."""
    pool = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
    pending = {}
    try:
        for batches in solves:
            for batch in range(len(batches)):
                pending[_submit(pool, batches.problem(batch))] = batches, batch
        for future in concurrent.futures.as_completed(pending):
            batches, batch = pending.pop(future)
            batches.record(batch, _result_or_retry(future, batches.problem(batch)))
            try:
                if progress is not None:
                    progress(*batches.progress())
            except Exception as error:
                return error
    except KeyboardInterrupt as interrupt:
        return interrupt
    finally:
        for future in pending:
            future.cancel()
    return None
