"""`python -m benchmarks.scale`: ten times the cases, and ten times the log."""

import csv
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pandas as pd

import orasp
from benchmarks.days import load
from benchmarks.quality import peak_megabytes
from benchmarks.synthetic_log import log_rows
from orasp.durations.fitting import Fit
from orasp.options import MODELS


def plan(model: str, cases: int) -> dict[str, float]:
    """Quality is the objective over the cases' mean hours, which does not grow with the day."""
    result = orasp.solve(load(f"synthetic-{cases}", model))
    hours = sum(case.mean_min for case in result.day.cases) / 60
    return {
        "seconds": result.seconds,
        "cost an hour": result.objective / hours,
        "MB": peak_megabytes(),
    }


def learn(path: Path) -> dict[str, float]:
    began = time.monotonic()
    history = orasp.read_history(path)
    Fit(history).table()
    history.turnovers()
    return {"seconds": time.monotonic() - began, "MB": peak_megabytes()}


def write_log(path: Path, rows: int) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(log_rows(rows, lists_a_day=100))
    return path


def main() -> None:
    rows = {}
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        for model in MODELS:
            rows[model] = [pool.submit(plan, model, cases).result() for cases in (80, 800)]
        logs = [write_log(Path(folder, f"{size}.csv"), size) for size in (50_000, 500_000)]
        rows["log"] = list(pool.map(learn, logs))
    table = pd.concat(
        {
            size: pd.DataFrame({name: pair[k] for name, pair in rows.items()}).T
            for k, size in enumerate(("small", "large"))
        },
        axis=1,
    )
    table["ratio", "seconds"] = table["large", "seconds"] / table["small", "seconds"]
    print(table.round(1).to_string(na_rep=""))


if __name__ == "__main__":
    main()
