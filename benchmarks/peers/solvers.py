"""One solve by one solver. Each peer runs in a process of its own, as their libraries clash in one."""

import json
import math
import multiprocessing
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .instance import busy_periods, read_jobs
from .models import MODELS, Model, build


@dataclass(frozen=True)
class Settings:
    binary: str
    time_limit: float
    threads: int


@dataclass(frozen=True)
class Outcome:
    objective: int
    bound: int
    seconds: float  # In the solver alone: no start-up, reading or model building.


def run_flowtime(path: Path, settings: Settings, algorithm: str) -> Any:
    command = [settings.binary, "solve", str(path), "--quiet", "--format", "json", "--algorithm", algorithm]
    command += ["--time-limit", str(settings.time_limit), "--threads", str(settings.threads)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def solve_with_flowtime(path: Path, settings: Settings, algorithm: str) -> Outcome:
    results = [run_flowtime(path, settings, algorithm)]
    if results[0]["seconds"] < 0.1:  # So short a run is mostly noise: take the median of five.
        results += [run_flowtime(path, settings, algorithm) for _ in range(4)]
    result = sorted(results, key=lambda result: result["seconds"])[len(results) // 2]
    return Outcome(result["objective"], math.ceil(result["lower_bound"]), max(result["seconds"], 1e-6))


def outcome_of(model: Model, objective: float, bound: float, seconds: float) -> Outcome:
    """A peer that ran out of time before it took up the hint, or had a bound, is credited with both."""
    hinted = sum(c * model.variables[v].hint for c, v in model.objective)
    best = round(min(objective, hinted))
    proved = math.ceil(max(bound, model.least(model.objective)) - 1e-3)
    return Outcome(best + model.offset, min(proved, best) + model.offset, seconds)


def solve_with_cp_sat(model: Model, settings: Settings, search: str) -> Outcome:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    variables = [program.new_int_var(variable.low, variable.high, "") for variable in model.variables]
    for handle, variable in zip(variables, model.variables, strict=True):
        program.add_hint(handle, variable.hint)

    def total(terms: list[tuple[int, int]]) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[v] for _, v in terms], [c for c, _ in terms])

    for row in model.rows:
        constraint = program.add(total(row.terms) >= row.low)
        if row.only_if is not None:
            condition = variables[row.only_if[0]]
            constraint.only_enforce_if(condition if row.only_if[1] else ~condition)
    for pieces in model.disjoint:
        program.add_no_overlap(
            [program.new_optional_interval_var(*(variables[v] for v in piece), "") for piece in pieces]
        )
    program.minimize(total(model.objective))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = settings.time_limit
    solver.parameters.num_workers = settings.threads
    solver.parameters.relative_gap_limit = 0
    if search:  # With two workers CP-SAT runs just one of its complete searches, so the choice matters.
        solver.parameters.subsolvers.append(search)
    began = time.perf_counter()
    status = solver.solve(program)
    seconds = time.perf_counter() - began
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)}")
    objective = math.inf if status == cp_model.UNKNOWN else solver.objective_value
    return outcome_of(model, objective, solver.best_objective_bound, seconds)


def solve_with_highs(model: Model, settings: Settings) -> Outcome:
    import highspy

    highs = highspy.Highs()
    # The objective is an integer, so an absolute gap below 1 is a gap of 0.
    options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 0.99}
    for name, value in (options | {"time_limit": settings.time_limit, "threads": settings.threads}).items():
        highs.setOptionValue(name, value)
    for index, variable in enumerate(model.variables):
        highs.addVar(variable.low, variable.high)
        if variable.binary:
            highs.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    for coefficient, index in model.objective:
        highs.changeColCost(index, coefficient)
    for row in model.rows:
        terms, low = row.terms, row.low
        if row.only_if is not None:
            (condition, wanted), big_m = row.only_if, row.low - model.least(row.terms)
            terms, low = [*terms, (-big_m if wanted else big_m, condition)], low - big_m * wanted
        highs.addRow(low, math.inf, len(terms), [v for _, v in terms], [c for c, _ in terms])
    hint = highspy.HighsSolution()
    hint.col_value = [variable.hint for variable in model.variables]
    highs.setSolution(hint)

    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        raise RuntimeError(f"HiGHS ended with {highs.modelStatusToString(status)}")
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    objective = info.objective_function_value if found else math.inf
    is_lp = not any(variable.binary for variable in model.variables)
    return outcome_of(model, objective, objective if is_lp else info.mip_dual_bound, seconds)


def solve_with_peer(path: Path, settings: Settings, peer: str, variant: str) -> Outcome:
    hint: dict[str, list[tuple[int, int]]] = {}
    for piece in run_flowtime(path, settings, "wsrpt")["schedule"]:
        hint.setdefault(piece["job"], []).append((piece["start"], piece["end"]))
    name, _, search = variant.partition("+")
    model = build(name, busy_periods(read_jobs(path), hint))
    if peer == "highs":
        return solve_with_highs(model, settings)
    return solve_with_cp_sat(model, settings, search)


PEERS = [
    *(f"cp-sat:{model}{search}" for model in MODELS for search in ("", "+max_lp", "+no_lp", "+core")),
    *(f"highs:{model}" for model in ("ordering", "linked", "work")),
]


def solve(solver: str, path: Path, settings: Settings) -> Outcome:
    """The solver is flowtime, wsrpt, or one of PEERS."""
    if solver not in PEERS:
        return solve_with_flowtime(path, settings, "auto" if solver == "flowtime" else solver)
    peer, variant = solver.split(":")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(solve_with_peer, path, settings, peer, variant).result()
