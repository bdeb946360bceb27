"""`python -m benchmarks.steadiness`: how far the worst seed is from the best plan known."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from pathlib import Path
from unittest.mock import patch

import click
import pandas as pd

import orasp
from benchmarks.days import find
from orasp.model.options import MODELS
from orasp.solving.search import stages
from orasp.solving.solver import assess, solve_unbounded

DAYS = ("hospital", "synthetic-40", "synthetic-60", "synthetic-120")
PRESETS = ("paper", "practice")
KEY = ["day", "preset", "model"]
LONG_RUNS = Path(__file__).with_name("long-runs.csv")
STRETCH, LONG_SEED = 4, 1000


@contextmanager
def stretched() -> Iterator[None]:
    """Make the survey and every annealing run of the heats several times as long."""

    def longer(heat: stages.Heat) -> stages.Heat:
        return heat._replace(stages=tuple(replace(s, moves=STRETCH * s.moves) for s in heat.stages))

    programmes = {
        key: own._replace(
            phases=STRETCH * own.phases,
            heats=tuple(map(longer, own.heats)),
            few_heats=tuple(map(longer, own.few_heats)),
        )
        for key, own in stages.PROGRAMMES.items()
    }
    with patch.dict(stages.PROGRAMMES, programmes):
        yield


def cost(day: orasp.Day, seed: int, effort: int = 1) -> dict[str, float]:
    """Every seed's plan is priced on the same simulated days."""
    result = solve_unbounded(day.with_options(seed=seed, effort=effort))
    return {"objective": assess(day, result.plan).objective, "seconds": result.seconds}


def runs_of(day: orasp.Day, seeds: int, long: int) -> list[dict[str, float]]:
    runs = [cost(day, seed) | {"is_long": False} for seed in range(seeds)]
    with stretched():
        return runs + [cost(day, LONG_SEED + k) | {"is_long": True} for k in range(long)]


def summary(runs: pd.DataFrame, best: pd.Series) -> pd.DataFrame:
    runs = runs[~runs["is_long"]].join(best.rename("best"), on=KEY)
    runs["above"] = 100 * (runs["objective"] / runs["best"] - 1)
    columns = {
        "best known": ("best", "first"),
        "mean % above": ("above", "mean"),
        "worst %": ("above", "max"),
        "seconds": ("seconds", "mean"),
    }
    return runs.groupby(KEY, sort=False).agg(**columns).round(2)


@click.command()
@click.argument("days", nargs=-1)
@click.option("--model", "models", multiple=True, default=MODELS)
@click.option("--preset", "presets", multiple=True, default=PRESETS)
@click.option("--seeds", default=5, show_default=True)
@click.option("--long", default=0, help=f"Further runs, each {STRETCH} times as long.")
@click.option("--record", is_flag=True, help=f"Write lower objectives to {LONG_RUNS.name}.")
def main(
    days: tuple[str, ...],
    models: list[str],
    presets: list[str],
    seeds: int,
    long: int,
    record: bool,
) -> None:
    """Run on DAYS: examples, folders or synthetic-N, with default settings."""
    orasp.solve(find("paper-01"))  # compiles
    runs = pd.DataFrame(
        {"day": Path(name).name, "preset": preset, "model": model} | run
        for name, preset, model in product(days or DAYS, presets, models)
        for run in runs_of(find(name).with_options(preset=preset, model=model), seeds, long)
    )
    best = pd.concat([pd.read_csv(LONG_RUNS), runs]).groupby(KEY)["objective"].min()
    print(summary(runs, best).to_string())
    if record:
        best.round().astype(int).to_csv(LONG_RUNS)


if __name__ == "__main__":
    main()
