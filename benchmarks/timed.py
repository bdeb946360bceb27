"""Solve days, or study them, with whichever orasp is first on the path, by released names alone.

Each line of standard input is a job in JSON, and gets a line of results.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import orasp
from orasp import studies

RATES = (50, 100, 200, 300, 400)  # of an hour of waiting, as `orasp sweep` has them


def solve(day: orasp.Day) -> dict[str, Any]:
    result = orasp.solve(day)
    return {"objective": result.objective, "gap": result.gap}


def compare(day: orasp.Day) -> dict[str, Any]:
    table = studies.compare_models(day).table.set_index("Measure")
    return {"figures": table.loc["Cost the model promised"].to_dict()}


def sweep(day: orasp.Day) -> dict[str, Any]:
    table = studies.sweep(day, "waiting_cost", RATES).table
    return {"figures": {f"{row.model} at {row.rate}": row.objective for row in table.itertuples()}}


def worth(day: orasp.Day) -> dict[str, Any]:
    table = studies.resource_worth(day).table
    return {"figures": {f"{row.change:+} {row.like}": row.saving for row in table.itertuples()}}


TASKS = {task.__name__: task for task in (solve, compare, sweep, worth)}


def main() -> None:
    orasp.solve(orasp.example_day("paper-01"))  # compiles
    for line in sys.stdin:
        job = json.loads(line)
        name, task = job.pop("day"), TASKS[job.pop("task")]
        day = orasp.read_day(name) if Path(name).exists() else orasp.example_day(name)
        if hasattr(day.options, "preferences"):  # they are no part of the objective
            job["preferences"] = "off"
        wall, cpu = time.perf_counter(), time.process_time()
        found = task(day.with_options(**job))
        times = {"seconds": time.perf_counter() - wall, "cpu": time.process_time() - cpu}
        print(json.dumps(found | times), flush=True)


if __name__ == "__main__":
    main()
