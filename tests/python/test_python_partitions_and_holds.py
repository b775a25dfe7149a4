"""solve() on a cluster with partitions, and with holds, here and on an executor."""

import concurrent.futures

import numpy as np
import pandas as pd
import pytest

import flowtime

SIZES = {"small": 8, "large": 32}
LIMIT = {"work_limit": 200_000}


@pytest.fixture(params=["here", "executor"])
def where(request):
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        yield {"executor": pool} if request.param == "executor" else {}


@pytest.fixture(scope="module")
def logs():
    return {
        name: flowtime.generate("bursty", jobs=120, seed=size, cluster=size).to_pandas().drop(columns="id")
        for name, size in SIZES.items()
    }


@pytest.mark.parametrize("algorithm", ["auto", "easy"])
def test_partitions_give_what_each_gives_alone(logs, algorithm, where, tmp_path):
    joined = pd.concat([log.assign(queue=name) for name, log in logs.items()], ignore_index=True)
    jobs = flowtime.Jobs(joined, partition="queue", cluster="small=8,large=32")
    prices = tmp_path / "prices.json"
    result = flowtime.solve(jobs, algorithm=algorithm, certificate=prices, **LIMIT, **where)
    alone = [flowtime.solve(logs[name], cluster=SIZES[name], algorithm=algorithm, **LIMIT) for name in logs]
    for figure in ("objective", "lower_bound"):
        assert getattr(result, figure) == sum(getattr(each, figure) for each in alone)
    # One certificate rounds up once, and the two of the partitions once each.
    assert sum(each.certified_bound for each in alone) - result.certified_bound in (0, 1)
    assert list(result.completions) == list(np.concatenate([each.completions for each in alone]))
    assert flowtime.verify(jobs, result, certificate=prices).lower_bound == result.certified_bound
    again = flowtime.solve(jobs, initial=result, work_limit=0, **where)
    assert again.objective <= result.objective


def test_a_job_that_keeps_its_hold_still_counts_its_flow_from_its_release(where, tmp_path):
    # The first job waited for 5,000 s on an empty cluster. The second did not wait.
    log = {"submit": [0, 9000], "start": [5000, 9000], "runtime": [100, 50], "processors": [1, 1]}
    jobs, prices = flowtime.Jobs(log, cluster=2), tmp_path / "prices.json"
    dropped = flowtime.solve(jobs, **where)
    seen = []
    kept = flowtime.solve(jobs, holds="keep", certificate=prices, progress=seen.append, **where)
    assert (dropped.objective, kept.objective, kept.lower_bound) == (150, 5150, 5150)
    assert list(kept.waits) == [5000, 0]
    assert {progress.objective for progress in seen} == {5150}
    assert any("holds" in note for note in kept.notes)
    verdict = flowtime.verify(jobs, kept, certificate=prices, holds="keep")
    assert (verdict.objective, verdict.lower_bound) == (5150, 5150)
    assert not flowtime.verify(jobs, dropped, holds="keep").valid
    assert flowtime.verify(jobs, dropped).valid


def test_holds_need_a_record(logs):
    with pytest.raises(ValueError, match="recorded starts"):
        flowtime.solve(logs["small"], cluster=8, holds="keep")
