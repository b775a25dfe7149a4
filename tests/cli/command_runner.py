"""Runs the command as a user would."""

import json
import os
import subprocess
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = str(Path(os.environ.get("FLOWTIME", ROOT / "build/flowtime")).resolve())
FIXTURES = Path(__file__).parent / "fixtures"

# The optimum is 46, and WSRPT gives 49.
JOBS = FIXTURES / "jobs.csv"


def run(*arguments, status=0, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120} | options
    done = subprocess.run([BINARY, *map(str, arguments)], encoding="utf-8", check=False, **options)
    assert done.returncode == status, done.stderr
    return done


def run_json(*arguments, **options):
    return json.loads(run(*arguments, "--format", "json", **options).stdout, parse_float=Fraction)


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def generated(folder, family, jobs, load=0.9):
    run("generate", family, "--jobs", jobs, "--load", load, "--output", folder / "generated.csv")
    return folder / "generated.csv"
