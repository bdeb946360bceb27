"""`python -m benchmarks.practice`: whether surgeons would accept the plans, and what they save."""

from dataclasses import replace
from pathlib import Path

import click
import pandas as pd

import orasp
from benchmarks.days import MIXED_DAYS, load
from orasp.model.arrays.instance import Instance
from orasp.model.lists import LONG_GAP, surgeon_lists
from orasp.model.options import MODELS
from orasp.solving.search.construct.team_relaxation import relax_teams


def without_teams(day: orasp.Day) -> orasp.Day:
    """As many people in the rooms, all physicians."""
    like = relax_teams(Instance.of(day)).day
    staff = tuple(replace(person, role="physician") for person in like.anesthesiologists)
    return replace(like, anesthesiologists=staff)


def figures(name: str, model: str, seed: int, plans: Path | None) -> dict[str, object]:
    day = load(name, model, seed=seed).with_options(preset="practice", start_step=5)
    result = orasp.solve(day)
    lists = surgeon_lists(day, result.plan).values()
    gaps = [gap for own in lists for gap in own.gaps]
    row = {
        "day": Path(name).name,
        "model": model,
        "seconds": result.seconds,
        "objective": result.objective,
        "% of surgeons who move": 100 * sum(own.moves > 0 for own in lists) / max(len(lists), 1),
        "% of gaps that are long": 100 * sum(gap > LONG_GAP for gap in gaps) / max(len(gaps), 1),
    }
    if day.has_teams:
        row["time over a like day"] = result.seconds / orasp.solve(without_teams(day)).seconds
    if plans and (path := plans / f"{Path(name).name}.csv").exists():
        ours, theirs = (
            orasp.evaluate(day, plan).mean_cost
            for plan in (result.plan, orasp.read_plan(path, day))
        )
        row["% below the reference"] = 100 * (1 - ours / theirs)
    return row


@click.command()
@click.argument("days", nargs=-1)
@click.option("--model", "models", multiple=True, default=MODELS)
@click.option("--seeds", default=3, show_default=True)
@click.option("--plans", type=click.Path(path_type=Path), help="A folder with DAY.csv to beat.")
def main(days: tuple[str, ...], models: list[str], seeds: int, plans: Path | None) -> None:
    """Run on DAYS: examples, folders or synthetic-N. It prints the range over the seeds."""
    runs = pd.DataFrame(
        figures(name, model, seed, plans)
        for name in days or ("lists", "teams", *MIXED_DAYS)
        for model in models
        for seed in range(seeds)
    )
    print(runs.groupby(["day", "model"], sort=False).agg(["min", "max"]).round(2).to_string())


if __name__ == "__main__":
    main()
