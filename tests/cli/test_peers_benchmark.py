"""The peers' models must be right, or the benchmark's figures mean nothing."""

import importlib
import sys

import pytest
from command_runner import BINARY, ROOT, saved

sys.path.append(str(ROOT / "benchmarks"))
solvers = importlib.import_module("peers.solvers")
summary = importlib.import_module("peers.summary")

# Two busy periods, whose optima are 46 and 122. WSRPT misses the first.
TWO_PERIODS = (
    "id,release,processing,weight\na,0,3,8\nb,0,1,3\nc,3,1,7\nd,10,2,4\ne,13,2,9\nf,12,2,12\ng,11,2,9\n"
)


@pytest.mark.parametrize("peer", ["cp-sat:ordering", "cp-sat:intervals", "highs:linked", "highs:work"])
def test_each_model_proves_the_known_optimum(tmp_path, peer):
    outcome = solvers.solve(peer, saved(tmp_path, "jobs.csv", TWO_PERIODS), solvers.Settings(BINARY, 60, 1))
    assert (outcome.objective, outcome.bound) == (168, 168)


def test_the_summary_takes_the_faster_peer_and_finds_a_false_proof():
    def record(size, solver, objective, bound, seconds):
        return summary.Record("f", size, solver, objective, bound, seconds, 60, 1)

    records = [record(1, "flowtime", 9, 9, 0.1), record(1, "a:x", 9, 9, 1), record(1, "b:x", 9, 9, 5)]
    records += [record(2, "flowtime", 9, 9, 0.01), record(2, "a:x", 10, 8, 1), record(2, "b:x", 9, 9, 10)]
    assert "flowtime was 100 times" in summary.markdown(records, ["flowtime", "a:x", "b:x"])
    assert summary.disagreements(records) == []
    assert summary.disagreements([*records, record(1, "c:x", 10, 10, 1)])
