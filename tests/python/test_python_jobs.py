"""Every kind of container gives the jobs that the same values give in a file."""

import collections
import datetime
import decimal
import pickle
import zoneinfo

import numpy as np
import pandas as pd
import pytest

import flowtime
from flowtime import Jobs

COLUMNS = {"release": [0, 0, 3], "processing": [3, 1, 1], "weight": [8, 3, 7]}
ROWS = list(zip(*COLUMNS.values(), strict=True))
FRAME = pd.DataFrame(COLUMNS)


def values(jobs):
    return {name: getattr(jobs, name).tolist() for name in COLUMNS}


@pytest.mark.parametrize(
    "dtype", ["i1", "i4", "i8", ">i8", "u1", "u8", "f2", "f4", "f8", ">f8", "g", "O", "U3", "S3"]
)
def test_arrays_of_any_type(dtype):
    assert (
        values(Jobs(**{name: np.array(column).astype(dtype) for name, column in COLUMNS.items()})) == COLUMNS
    )


@pytest.mark.parametrize(
    "convert",
    [
        tuple,
        iter,
        pd.Series,
        pd.Categorical,
        lambda column: pd.array(column, dtype="Int64"),
        lambda column: np.repeat(column, 2)[::2],
        lambda column: np.array(column[::-1])[::-1],
        lambda column: [decimal.Decimal(value) for value in column],
        lambda column: [np.int32(value) for value in column],
    ],
)
def test_other_sequences(convert):
    assert values(Jobs(**{name: convert(column) for name, column in COLUMNS.items()})) == COLUMNS


@pytest.mark.parametrize(
    "table",
    [
        COLUMNS,
        FRAME,
        FRAME.set_index("release"),
        FRAME.rename(columns={"release": "Arrival Time", "processing": "Burst Time"}),
        FRAME.assign(comment=[None, [1], object()]),
        FRAME.to_records(index=False),
        FRAME.to_dict("records"),
        [collections.namedtuple("Job", COLUMNS)(*row) for row in ROWS],
    ],
)
def test_tables(table):
    assert values(Jobs(table)) == COLUMNS
    assert flowtime.solve(table).objective == 46


@pytest.mark.parametrize("rows", [ROWS, np.array(ROWS), pd.DataFrame(ROWS)])
def test_columns_are_never_guessed_by_position(rows):
    with pytest.raises(ValueError, match="column"):
        Jobs(rows)
    assert values(Jobs(rows, columns=list(COLUMNS))) == COLUMNS


def test_an_array_beside_a_table():
    assert Jobs(FRAME, weight=FRAME.weight * 2).weight.tolist() == [16, 6, 14]
    assert Jobs(FRAME, weight=1).weight.tolist() == [1, 1, 1]
    assert Jobs(FRAME, processing="processing + weight", speed=0.5).processing.tolist() == [22, 8, 16]


def test_decimals_are_exact():
    result = flowtime.solve(Jobs(release=[0, 0.4, 1], processing=[8, 4, 1]))
    assert (result.objective, type(result.objective), result.jobs.rounded) == (19, int, False)
    assert Jobs(processing=np.array([0.1], dtype=np.float32)).processing.tolist() == [0.1]


def test_a_large_integer_beside_a_float_is_not_rounded():
    jobs = Jobs(release=[2**55 + 1, 2.0**55], processing=[1, 1])
    assert jobs.release[0] == 2**55 + 1


START = datetime.datetime(2024, 3, 31, 0, 59, 58)
TIMES = [START + datetime.timedelta(seconds=second) for second in COLUMNS["release"]]
LENGTHS = [datetime.timedelta(seconds=second) for second in COLUMNS["processing"]]


@pytest.mark.parametrize(
    ("release", "processing"),
    [
        (TIMES, LENGTHS),
        (pd.Series(TIMES), pd.Series(LENGTHS)),
        (list(pd.Series(TIMES)), list(pd.Series(LENGTHS))),
        (np.array(TIMES, dtype="M8[s]"), np.array(LENGTHS, dtype="m8[ns]")),
        (np.array(TIMES, dtype="M8[10ms]"), COLUMNS["processing"]),
        ([time.isoformat() for time in TIMES], ["3s", "1s", "00:00:01"]),
    ],
)
def test_date_times_and_durations(release, processing):
    result = flowtime.solve(Jobs(release=release, processing=processing, weight=COLUMNS["weight"]))
    assert result.objective == 46
    assert result.completions[0] == np.datetime64("2024-03-31T01:00:01")
    assert flowtime.verify(result.jobs, result.schedule).objective == 46


def test_a_time_zone_is_kept_across_a_change_of_clocks():
    zone = zoneinfo.ZoneInfo("Europe/Paris")
    frame = FRAME.assign(release=pd.Series(TIMES).dt.tz_localize("UTC").dt.tz_convert(zone))
    result = pickle.loads(pickle.dumps(flowtime.solve(frame)))
    assert result.objective == 46
    assert str(result.to_pandas().completion[0]) == "2024-03-31 03:00:01+02:00"
    assert flowtime.verify(frame, result.to_pandas("schedule")).objective == 46


@pytest.mark.parametrize(
    "processing",
    [
        [1, -1],
        [1, float("nan")],
        [1, float("inf")],
        [1, None],
        [1, "N/A"],
        [1, 1j],
        pd.array([1, None], dtype="Int64"),
        pd.to_timedelta(["1s", None]),
        np.ma.array([1, 2], mask=[False, True]),
    ],
)
def test_a_bad_cell_is_named(processing):
    with pytest.raises(ValueError, match="row 2.*processing"):
        Jobs(processing=processing)


@pytest.mark.parametrize(
    "arguments",
    [
        {"release": [0], "processing": [1, 2]},
        {"processing": np.ones((2, 2))},
        {"processing": {1: 5, 2: 7}},
        {"processing": np.array([1], dtype="m8[M]")},
        {"processing": [10**60, 1]},
        {"processing": [1], "first": -1},
        {"processing": [1], "load": "high"},
        {},
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(ValueError):
        Jobs(**arguments)


def test_a_misspelt_option():
    with pytest.raises(TypeError, match="did you mean 'weight'"):
        Jobs(COLUMNS, wieght=1)


def test_jobs_cannot_change():
    lengths = np.array([1, 2])
    jobs = Jobs(processing=lengths)
    lengths[0] = 5
    assert jobs.processing.tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        jobs.processing[0] = 5
    with pytest.raises(AttributeError):
        jobs.processing = lengths


def test_files_round_trip(tmp_path):
    jobs = Jobs(COLUMNS, id=["a,b", "é", 7])
    jobs.write(tmp_path / "é.csv")
    assert flowtime.read(tmp_path / "é.csv").to_pandas().equals(jobs.to_pandas())
    with pytest.raises(OSError, match="missing"):
        jobs.write(tmp_path / "missing/jobs.csv")
