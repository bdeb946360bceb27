"""The benchmark's days, and the lowest objective known for each."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import orasp
from benchmarks.synthetic import synthetic_day, with_rules, with_teams
from orasp.model.options import COST_PRESETS

PAPER_DAYS = tuple(f"paper-{number:02}" for number in range(1, 13))
MIXED_DAYS = ("hospital", "synthetic-30", "synthetic-80")
GENERATED = re.compile(r"(synthetic|lists|teams)-(\d+)(?:-(\d+))?")
BEST_KNOWN = Path(__file__).with_name("best-known.csv")

Key = tuple[str, str, int]  # day, model, cost structure


def find(name: str) -> orasp.Day:
    """An example, a day's folder, or a generated day: `KIND-CASES`, or `KIND-CASES-SEED`.

    A `synthetic` day has the paper's rules and surgeons. `lists` adds the surgeons' costs, hours
    and order, equipment and blocks. `teams` adds care teams to those.
    """
    if not (match := GENERATED.fullmatch(name)):
        return orasp.read_day(name) if Path(name).exists() else orasp.example_day(name)
    kind, seed = match[1], int(match[3] or 0)
    day = synthetic_day(int(match[2]), seed)
    if kind == "synthetic":
        return day
    day = replace(with_rules(day, seed), options=orasp.Options(preset="practice"))
    return with_teams(day) if kind == "teams" else day


def load(name: str, model: str = "sp-e", cost: int = 1, seed: int = 0) -> orasp.Day:
    """A day with one-minute starts, under one of the paper's cost structures."""
    return find(name).with_options(model=model, seed=seed, start_step=1, **COST_PRESETS[cost])


def read_best(path: Path = BEST_KNOWN) -> dict[Key, float]:
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {(row["day"], row["model"], int(row["cost"])): float(row["objective"]) for row in rows}


def write_best(best: dict[Key, float]) -> None:
    with BEST_KNOWN.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["day", "model", "cost", "objective"])
        writer.writerows([*key, round(value)] for key, value in sorted(best.items()))
