"""The benchmark's days, and the lowest objective known for each."""

import csv
from pathlib import Path

import orasp
from benchmarks.synthetic import synthetic_day
from orasp.model.options import COST_PRESETS

PAPER_DAYS = tuple(f"paper-{number:02}" for number in range(1, 13))
MIXED_DAYS = ("hospital", "synthetic-30", "synthetic-80")
BEST_KNOWN = Path(__file__).with_name("best-known.csv")

Key = tuple[str, str, int]  # day, model, cost structure


def find(name: str) -> orasp.Day:
    """An example, `synthetic-N` with N cases, or a day's folder."""
    if name.startswith("synthetic-"):
        return synthetic_day(int(name.removeprefix("synthetic-")))
    return orasp.read_day(name) if Path(name).exists() else orasp.example_day(name)


def load(name: str, model: str = "sp-e", cost: int = 1, seed: int = 0) -> orasp.Day:
    """A day with one-minute starts, under one of the paper's cost structures."""
    return find(name).with_options(model=model, seed=seed, start_step=1, **COST_PRESETS[cost])


def read_best(path: Path = BEST_KNOWN) -> dict[Key, float]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {(row["day"], row["model"], int(row["cost"])): float(row["objective"]) for row in rows}


def write_best(best: dict[Key, float]) -> None:
    with BEST_KNOWN.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["day", "model", "cost", "objective"])
        writer.writerows([*key, round(value)] for key, value in sorted(best.items()))
