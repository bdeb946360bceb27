"""`python -m benchmarks.gate`: fail if the search makes dearer plans than a release, or is slower.

Run it before a change to the search is merged, with a `--draw` that did not guide the change.
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

import click
import pandas as pd

from benchmarks.release import RELEASE, ROOT, checked_out, on_disk, solver_in
from orasp.model.options import MODELS

SIZES = {"synthetic": (30, 70, 120), "lists": (20, 45, 60, 100), "teams": (25, 50, 90)}
MAX_MEAN, MAX_DAY, MAX_TIME = 1.005, 1.02, 1.0  # as ratios to the release


def gate_days(draw: int) -> list[str]:
    return [f"{kind}-{size}-{draw}" for kind, sizes in SIZES.items() for size in sizes]


def solved_in_turns(days: list[str], commit: str, seeds: int) -> pd.DataFrame:
    """A row for each day, model, seed and version."""
    rows = []
    with (
        solver_in(checked_out(commit)) as release,
        solver_in(ROOT) as today,
        tempfile.TemporaryDirectory() as folder,
    ):
        paths = {name: on_disk(name, Path(folder)) for name in days}
        for name, model, seed in product(days, MODELS, range(seeds)):
            for version, solve in (("release", release), ("today", today)):
                found = solve(task="solve", day=paths[name], model=model, seed=seed)
                rows.append({"day": name, "model": model, "version": version} | found)
    return pd.DataFrame(rows)


def verdicts(runs: pd.DataFrame) -> dict[str, tuple[float, float]]:
    """Each ratio to the release, with its limit. A day's is its mean over seeds, by model."""
    seconds, costs = runs.groupby("version").seconds.sum(), _ratios(runs, "objective")
    return {
        "mean objective": (costs.mean(), MAX_MEAN),
        "worst objective": (costs.max(), MAX_DAY),
        "time": (seconds["today"] / seconds["release"], MAX_TIME),
    }


def _ratios(runs: pd.DataFrame, figure: str) -> pd.Series:
    means = runs.pivot_table(figure, ["day", "model"], "version", sort=False)
    return means["today"] / means["release"]


@click.command()
@click.option("--commit", default=RELEASE, show_default=True)
@click.option("--draw", default=1, show_default=True, help="Which days are generated.")
@click.option("--seeds", default=3, show_default=True, help="Searches of each day and model.")
def main(commit: str, draw: int, seeds: int) -> None:
    runs = solved_in_turns(gate_days(draw), commit, seeds)
    for figure in ("objective", "seconds"):
        table = _ratios(runs, figure).reset_index(name=figure)
        print(table.pivot_table(figure, "day", "model", sort=False).round(3), end="\n\n")
    found = verdicts(runs)
    for name, (ratio, limit) in found.items():
        print(f"{name}: {ratio:.4f}, at most {limit}")
    sys.exit(any(ratio > limit for ratio, limit in found.values()))


if __name__ == "__main__":
    main()
