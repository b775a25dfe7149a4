"""What solve, verify and inspect write, and that it can be read back."""

import csv
import io
import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from command_runner import FIXTURES, JOBS, generated, run, run_json, saved

AWKWARD_IDS = [
    "=1+1",
    "+x",
    "-5",
    "@a",
    "'q",
    "'=b",
    'a,"b"',
    "\x1b[2J",
    "two\nlines",
    "a;b",
    "#7",
    "日本",
    "a\\b",
]


def test_text_ends_with_the_verdict_and_notes_go_to_stderr():
    done = run("solve", JOBS)
    assert [line.split() for line in done.stdout.splitlines()[-4:]] == [
        ["status", "optimal"],
        ["objective", "46"],
        ["lower", "bound", "46"],
        ["gap", "0%"],
    ]
    assert "solved in" in done.stderr
    quiet = run("solve", JOBS, "--quiet")
    assert (quiet.stdout, quiet.stderr) == (done.stdout, "")


def test_json_still_has_everything_that_version_1_had():
    stored = json.loads((FIXTURES / "result-v1.json").read_text())
    result = run_json("solve", JOBS)
    assert result["seconds"] >= 0
    assert {key: result[key] for key in stored} == stored | {"seconds": result["seconds"]}


@pytest.mark.parametrize("name", ["result-v1.json", "schedule-v1.csv"])
def test_stored_schedules_still_open(name):
    assert run_json("verify", JOBS, FIXTURES / name)["objective"] == 46


def test_stored_schedule_with_dates_and_guarded_ids_still_opens():
    assert (
        run_json("verify", FIXTURES / "dated-jobs.csv", FIXTURES / "dated-schedule-v1.csv")["objective"] == 5
    )
    assert (
        run("solve", FIXTURES / "dated-jobs.csv", "--format", "csv").stdout
        == (FIXTURES / "dated-schedule-v1.csv").read_text()
    )


def test_json_counts_dates_in_seconds_and_says_so():
    result = run_json("solve", FIXTURES / "dated-jobs.csv")
    assert result["date_times"] is True
    assert result["schedule"][0]["start"] == 1709251199


@pytest.mark.parametrize("extension", ["csv", "json"])
def test_awkward_ids_are_inert_and_pass_verify(tmp_path, extension):
    rows = [{"id": name, "release": 0, "processing": n + 1} for n, name in enumerate(AWKWARD_IDS)]
    jobs, schedule = saved(tmp_path, "jobs.json", json.dumps(rows)), tmp_path / f"schedule.{extension}"
    run("solve", jobs, "--output", schedule)
    text = schedule.read_text(encoding="utf-8")
    assert "\x1b" not in text + run("solve", jobs, "--first", 12).stdout
    if extension == "csv":
        assert not [row for row in csv.reader(io.StringIO(text)) if row[0][0] in "=+-@"]
    else:
        assert [job["id"] for job in json.loads(text)["jobs"]] == AWKWARD_IDS
    assert run_json("verify", jobs, schedule)["objective"] == 455


@pytest.mark.parametrize("extension", ["csv", "json"])
@pytest.mark.parametrize("reading", [["--speed", 3], ["--speed", 7, "--weight", "stretch"], ["--load", 0.7]])
@pytest.mark.parametrize("jobs", [JOBS, FIXTURES / "dated-jobs.csv"])
def test_times_that_have_no_decimal_pass_verify(tmp_path, jobs, reading, extension):
    schedule = tmp_path / f"schedule.{extension}"
    run("solve", jobs, *reading, "--output", schedule)
    assert (
        run_json("verify", jobs, schedule, *reading)["objective"]
        == run_json("solve", jobs, *reading)["objective"]
    )


def test_numbers_beyond_a_double_are_exact():
    result = run_json(
        "solve", "-", input="release,processing,weight\n1000000000000.001,1000000000.001,999999999999\n"
    )
    assert result["objective"] == Fraction("1000000000.001") * 999999999999
    assert result["schedule"][0]["end"] == Fraction("1001000000000.002")


def test_norms_and_the_papers_keys():
    assert run_json("solve", JOBS, "--norm", "inf")["norm"] == "inf"
    assert run_json("verify", JOBS, FIXTURES / "schedule-v1.csv", "--norm", "inf")["objective"] == 24
    result = run_json("solve", JOBS, "--algorithm", "bgk-exact")
    assert 46 <= result["objective"] <= result["guarantee"] * 46
    assert result["cut_cost"] > 0


@pytest.mark.parametrize(("pieces", "word"), [("a,0,3\nc,2,3\nb,3,4", "c"), ("a,0,3\nzed,3,4", "zed")])
def test_verify_rejects_with_status_1(tmp_path, pieces, word):
    schedule = saved(tmp_path, "schedule.csv", f"job,start,end\n{pieces}\n")
    verdict = run_json("verify", JOBS, schedule, status=1)
    assert verdict["valid"] is False
    assert word in verdict["violation"]
    assert verdict["violation"] in run("verify", JOBS, schedule, status=1).stdout
    assert word in run("solve", JOBS, "--initial", schedule, status=2).stderr


def test_an_initial_schedule_is_never_made_worse(tmp_path):
    jobs, start = generated(tmp_path, "trap-wsrpt", 300), tmp_path / "start.csv"
    run("solve", jobs, "--work-limit", 2_000_000, "--output", start)
    given = run_json("verify", jobs, start)["objective"]
    assert given < run_json("solve", jobs, "--algorithm", "wsrpt")["objective"]
    run("solve", jobs, "--time-limit", 0, "--initial", start, "--output", start)
    assert run_json("verify", jobs, start)["objective"] <= given


def test_report_and_chart_are_written(tmp_path):
    assert (
        run("solve", JOBS, "--report", tmp_path / "page.html", "--output", tmp_path / "chart.svg").stdout
        == ""
    )
    assert ElementTree.parse(tmp_path / "chart.svg").getroot().tag.endswith("svg")
    assert (tmp_path / "page.html").read_text(encoding="utf-8").lower().startswith("<!doctype html>")


def test_inspect_shows_and_converts():
    table = "Job;Arrival;Burst\nx;0;1,5\ny;1;2\nz;9;1\n"
    seen = run_json("inspect", "-", input=table)
    assert (seen["job_count"], seen["busy_periods"], seen["largest_busy_period"]) == (3, 2, 2)
    assert seen["load"] == Fraction(1, 2)
    assert any(
        line.split()[:2] == ["processing", "Burst"]
        for line in run("inspect", "-", input=table).stdout.splitlines()
    )
    converted = run("inspect", "-", "--format", "csv", input=table).stdout
    assert converted == "id,release,processing,weight\nx,0,1.5,1\ny,1,2,1\nz,9,1,1\n"


@pytest.mark.parametrize(
    ("options", "shown"),
    [(["--speed", 3, "--weight", 1], "1.666666667"), (["--norm", 2, "--weight", 1], "4.123105626")],
)
def test_text_shows_the_same_ten_digits_in_every_command(tmp_path, options, shown):
    jobs = saved(tmp_path, "jobs.csv", "release,processing\n0,1\n0,3\n")
    run("solve", jobs, *options, "--output", tmp_path / "schedule.csv")
    assert f"objective    {shown}\nlower bound  {shown}\n" in run("solve", jobs, *options).stdout
    assert f"objective  {shown}\n" in run("verify", jobs, tmp_path / "schedule.csv", *options).stdout
    assert ["lower", "bound", shown] in map(str.split, run("compare", jobs, *options).stdout.splitlines())
