"""Real files as people saved them, and the limits, through the command."""

import csv
import gzip
import json
import os
import resource
import shlex
import subprocess
from pathlib import Path

import pytest

BINARY = os.environ.get("FLOWTIME", "build/flowtime")
DATA = os.environ.get("FLOWTIME_DATA")


def expected_rows():
    if not DATA:
        return [pytest.param({}, marks=pytest.mark.skip(reason="FLOWTIME_DATA is not set"))]
    with open(Path(DATA, "traces", "expected.csv"), encoding="utf-8") as file:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("row", expected_rows())
def test_a_real_trace_gives_its_known_optimum(row):
    command = [BINARY, "solve", Path(DATA, "traces", row["file"]), *shlex.split(row["options"])]
    done = subprocess.run([*command, "--format", "json"], capture_output=True, text=True, check=False)
    if row["refusal_mentions"]:
        assert done.returncode == 2
        assert row["refusal_mentions"] in done.stderr
    else:
        result = json.loads(done.stdout)
        assert result["job_count"] == int(row["jobs"])
        assert result["objective"] == pytest.approx(float(row["objective"]), rel=1e-8)


@pytest.mark.parametrize(
    ("head", "filler"),
    [(b"id,r,p\n", b"a,0,1\n"), (b"r,p\n0,", b"1"), (b'[{"p": "', b"x"), (b"r,p\n0,1\n", b"\n")],
    ids=["rows", "line", "string", "blank lines"],
)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(tmp_path, head, filler):
    path = tmp_path / "bomb.gz"
    path.write_bytes(gzip.compress(head) + gzip.compress(filler * 1_000_000) * 40)
    done = subprocess.run(
        [BINARY, "solve", path],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert done.returncode == 2
    assert "limit" in done.stderr
