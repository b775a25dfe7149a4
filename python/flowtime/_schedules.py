from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._columns import named_columns, to_text
from ._jobs import Jobs, as_jobs
from ._options import Path, ReadOptions, check_names
from ._result import Piece, Result

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from typing_extensions import Unpack

    from ._jobs import JobsLike

# A file, a Result, or a table with the columns job, start and end.
ScheduleLike = Path | Result | Iterable[Any]


@dataclasses.dataclass(frozen=True, eq=False)
class Verdict:
    """True if the schedule is valid, and then scored. Otherwise `violation` is the first rule that it breaks."""

    valid: bool
    violation: str | None
    objective: int | float | None
    completions: NDArray[Any] | None = dataclasses.field(repr=False)

    def __bool__(self) -> bool:
        return self.valid


def _to_json(schedule: Any) -> str:
    has_names = hasattr(schedule, "keys") or hasattr(schedule, "columns")
    columns = named_columns(schedule, None if has_names else Piece._fields)
    if missing := [name for name in Piece._fields if name not in columns]:
        raise ValueError(
            f"a schedule has the columns job, start and end; this one lacks {', '.join(missing)}"
        )
    rows = zip(*(map(to_text, columns[name]) for name in Piece._fields), strict=True)
    return json.dumps({"schedule": [Piece(*row)._asdict() for row in rows]})


def load_schedule(schedule: ScheduleLike, jobs: Jobs) -> _core.Schedule:
    """Every form goes through the command's reader, which matches names and times to the jobs'."""
    if isinstance(schedule, str | os.PathLike):
        return _core.load_schedule(os.fsdecode(schedule), jobs._handle)
    text = schedule._handle.render("csv") if isinstance(schedule, Result) else _to_json(schedule)
    return _core.parse_schedule(text, jobs._handle)


def verify(
    jobs: JobsLike,
    schedule: ScheduleLike,
    *,
    norm: float | Literal["inf"] = 1,
    **options: Unpack[ReadOptions],
) -> Verdict:
    """Checks a schedule made anywhere, and scores it.

    The schedule is a CSV or JSON file, a Result, or a table or list of (job, start, end).

    >>> jobs = Jobs(id=["a", "b"], release=[0, 1], processing=[4, 1])
    >>> verify(jobs, [("a", 0, 4), ("b", 4, 5)])
    Verdict(valid=True, violation=None, objective=8)
    >>> verify(jobs, [("b", 0, 1), ("a", 1, 5)]).valid
    False
    """
    check_names(options, ReadOptions)
    violation, objective, completions = load_schedule(schedule, as_jobs(jobs, dict(options))).verify(
        {"norm": norm}
    )
    return Verdict(violation is None, violation, objective, completions)
