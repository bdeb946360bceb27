"""Cost against the best known, gap, time and memory, for every day, model and cost structure."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from pathlib import Path

import pandas as pd

import orasp
from benchmarks.days import PAPER_DAYS, Key, load
from orasp.model.options import MODELS

PROVED_MODELS = ("sp-e", "dro-e", "dro-cvar")


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource  # Windows has none

    units = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / units


def measure(days: list[str], seeds: int) -> pd.DataFrame:
    """One row a run. Each day gets a new process, so that peak memory is its own."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        return pd.concat(pool.map(_measure_day, days, [seeds] * len(days)), ignore_index=True)


def _measure_day(name: str, seeds: int) -> pd.DataFrame:
    runs = [("auto", *run) for run in product(MODELS, (1, 2, 3), range(seeds))]
    runs += [("prove", model, 1, 0) for model in PROVED_MODELS if name in PAPER_DAYS]
    rows = []
    for method, model, cost, seed in runs:
        result = orasp.solve(load(name, model, cost, seed), method=method)
        run = {"day": Path(name).name, "method": method, "model": model, "cost": cost, "seed": seed}
        found = {"objective": result.objective, "gap": result.gap, "seconds": result.seconds}
        rows.append(run | found | {"cases": len(result.day.cases), "megabytes": peak_megabytes()})
    print(f"{name} done", file=sys.stderr)
    return pd.DataFrame(rows)


def lowest(runs: pd.DataFrame, best: dict[Key, float]) -> dict[Key, float]:
    """The best known objectives, with those of these runs."""
    found = runs.groupby(["day", "model", "cost"])["objective"].min().to_dict()
    return best | {key: min(value, best.get(key, value)) for key, value in found.items()}  # type: ignore


def summary(runs: pd.DataFrame, best: dict[Key, float]) -> pd.DataFrame:
    known = [best[key] for key in zip(runs["day"], runs["model"], runs["cost"], strict=True)]
    runs = runs.assign(
        days=runs["day"].isin(PAPER_DAYS).map({True: "paper", False: "mixed"}),
        above=100 * (runs["objective"] / known - 1),
        gap=100 * runs["gap"].where(runs["cost"] == 1),
        small=runs["seconds"].where(runs["cases"] <= 30),
        large=runs["seconds"].where(runs["cases"] >= 80),
    )
    columns = {
        "mean % above best": ("above", "mean"),
        "worst %": ("above", "max"),
        "median gap % (cost 1)": ("gap", "median"),
        "worst gap %": ("gap", "max"),
        "median s, up to 30 cases": ("small", "median"),
        "median s, 80 cases": ("large", "median"),
        "worst s": ("seconds", "max"),
        "peak MB": ("megabytes", "max"),
    }
    return runs.groupby(["method", "days", "model"], sort=False).agg(**columns).round(2)
