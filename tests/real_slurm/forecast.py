"""Tunes on an invented log, and has a real Slurm run three new workloads under each configuration.

The forecast is made as a site would make it: from what sacct recorded under the current configuration. Those run
times include the time that Slurm takes to launch a job, which matters for jobs that last seconds.
"""

import json
import math
import os
import random
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import private_slurm as slurm

NODES = 16
TRAINING_SECONDS = 10_000
TEST_SECONDS = 800
RUNS = 3
# The real gain may differ from the forecast by this share of the current mean wait.
TOLERANCE = 0.1
# The loops run often, to suit jobs that last seconds. All else is Slurm's default.
CURRENT = slurm.base_conf(NODES, 1) + (
    "PartitionName=main Nodes=ALL Default=YES\n"
    "PriorityType=priority/basic\n"
    "PriorityCalcPeriod=1\n"
    "SchedulerParameters=bf_interval=2,bf_resolution=1,sched_interval=2,batch_sched_delay=0\n"
)


def invented_jobs(seed, first_release, seconds, load):
    draw, jobs = random.Random(seed), []
    while sum(job["processors"] * job["processing"] for job in jobs) < load * NODES * seconds:
        processing = round(math.exp(draw.uniform(math.log(4), math.log(150))))
        job = {
            "release": first_release + draw.randrange(seconds),
            "processing": processing,
            "estimate": 60 * math.ceil((processing + 10) * draw.uniform(1, 3) / 60),
            "processors": draw.choice([1, 1, 1, 2, 2, 3, 4, 6, 8, 12]),
        }
        jobs.append(job)
    return sorted(jobs, key=lambda job: job["release"])


def flowtime(jobs, conf, command, *options):
    """The command's JSON, and the files that it wrote."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "input.json").write_text(json.dumps(jobs))
        (folder / "given.conf").write_text(conf)
        line = [os.environ["FLOWTIME"], command, "input.json", "--slurm-conf", "given.conf", "--unit", "s"]
        line += [*options, "--format", "json", "--quiet"]
        result = json.loads(subprocess.run(line, cwd=folder, check=True, capture_output=True).stdout)
        return result, {path.name: path.read_text() for path in folder.glob("[sj]*.[cl]*")}


def tuned(lua):
    """The files to install, and the options that replay the script among them."""
    jobs = invented_jobs(0, 0, 2 * TRAINING_SECONDS, 0.9)
    options = ["--write-conf", "slurm.conf", *(["--write-lua", "job_submit.lua"] if lua else [])]
    result, files = flowtime(jobs, CURRENT, "tune", *options, "--max-wait-ratio", "2", "--work-limit", "5e6")
    return files, ["--site-factor", result["site_factor"]] if result["site_factor"] else []


def forecast(record, files, options):
    jobs = [{key: value for key, value in job.items() if key != "wait"} for job in record]
    return flowtime(jobs, files["slurm.conf"], "solve", "--algorithm", "slurm", *options)[0]["mean_wait"]


def record_of(jobs):
    """The jobs with the releases, run times and waits that the real Slurm recorded."""
    errors = slurm.start_scheduler()
    if errors:
        raise RuntimeError(f"Slurm did not accept the configuration: {errors}")
    origin = math.ceil(time.time()) + 0.1 - jobs[0]["release"]
    for job in jobs:
        time.sleep(max(0, origin + job["release"] - time.time()))
        slurm.submit(job["processing"], f"--nodes={job['processors']}", f"--time={job['estimate'] // 60}")
    rows = sorted(slurm.finished_jobs(), key=lambda row: int(row["jobid"]))
    return [
        job
        | {
            "release": row["submit"],
            "processing": row["end"] - row["start"],
            "wait": row["start"] - row["submit"],
        }
        for job, row in zip(jobs, rows, strict=True)
    ]


def main():
    setups = {
        "current": ({"slurm.conf": CURRENT}, []),
        "slurm.conf": tuned(False),
        "job_submit.lua": tuned(True),
    }
    workloads = [invented_jobs(1 + run, 0, TEST_SECONDS, 1.1) for run in range(RUNS)]
    print(f"Workloads of {[len(jobs) for jobs in workloads]} jobs, under each configuration", flush=True)
    with ThreadPoolExecutor(RUNS * len(setups)) as pool:
        runs = {
            name: [pool.submit(slurm.in_own_cluster, record_of, files, jobs=jobs) for jobs in workloads]
            for name, (files, _) in setups.items()
        }
    records = {name: [run.result() for run in each] for name, each in runs.items()}
    real = {name: [statistics.mean(job["wait"] for job in run) for run in records[name]] for name in setups}
    forecasts = {name: [forecast(run, *setups[name]) for run in records["current"]] for name in setups}
    agree = True
    for name in setups:
        forecast_gain, real_gain = (
            1 - sum(waits[name]) / sum(waits["current"]) for waits in (forecasts, real)
        )
        agree &= abs(forecast_gain - real_gain) <= TOLERANCE and (real_gain > 0) == (forecast_gain > 0)
        foreseen, seen = (", ".join(f"{wait:.1f}" for wait in waits[name]) for waits in (forecasts, real))
        print(f"{name}: forecast {foreseen} s, gain {forecast_gain:.0%}; real {seen} s, gain {real_gain:.0%}")
    return 0 if agree else 1


if __name__ == "__main__":
    raise SystemExit(main())
