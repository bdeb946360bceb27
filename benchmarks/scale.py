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
from benchmarks.synthetic import repeated, with_teams
from benchmarks.synthetic_log import log_rows
from orasp.durations.fitting import Fit
from orasp.model.options import MODELS

SMALL = "synthetic-80"


def plan(model: str, name: str, times: int = 1, teams: bool = False) -> dict[str, float]:
    day = load(name, model)
    result = orasp.solve(
        repeated(with_teams(day).with_options(preset="practice") if teams else day, times)
    )
    return {"seconds": result.seconds, "cost": result.objective / times, "MB": peak_megabytes()}


def learn(path: Path) -> dict[str, float]:
    began = time.monotonic()
    history = orasp.read_history(path)
    Fit(history).table()
    history.turnovers()
    return {"seconds": time.monotonic() - began, "MB": peak_megabytes()}


def write_log(path: Path, rows: int) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(log_rows(rows, lists_a_day=100))
    return path


def main() -> None:
    rows = {}
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, tempfile.TemporaryDirectory() as folder:
        for model in MODELS:
            rows[model] = [pool.submit(plan, model, SMALL, times).result() for times in (1, 10)]
        rows["teams"] = [pool.submit(plan, "sp-e", SMALL, k, True).result() for k in (1, 10)]
        unalike = pool.submit(plan, "sp-e", "synthetic-800").result()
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
    table["ratio", "cost"] = table["large", "cost"] / table["small", "cost"]
    print(table.round(3).to_string(na_rep=""))
    print(f"sp-e on 800 cases that all differ: {unalike['seconds']:.1f} s, {unalike['MB']:.0f} MB")


if __name__ == "__main__":
    main()
