"""`python -m benchmarks`: solution quality, then the race against the rivals."""

import os
import platform
from pathlib import Path

import click

from benchmarks import quality, rivals
from benchmarks.days import BEST_KNOWN, MIXED_DAYS, PAPER_DAYS, read_best, write_best


@click.command()
@click.argument("days", nargs=-1)
@click.option("--seeds", default=2, show_default=True)
@click.option("--only", type=click.Choice(["quality", "rivals"]))
@click.option("--cp-sat-python", help="An interpreter with OR-Tools, for the CP-SAT rival.")
@click.option("--out", type=click.Path(path_type=Path), help="A CSV file for every run.")
@click.option("--record", is_flag=True, help=f"Write lower objectives to {BEST_KNOWN.name}.")
def main(
    days: tuple[str, ...],
    seeds: int,
    only: str | None,
    cp_sat_python: str | None,
    out: Path | None,
    record: bool,
) -> None:
    """Run on DAYS: examples, folders or synthetic-N. By default the paper's and three mixed."""
    names, best = list(days or PAPER_DAYS + MIXED_DAYS), read_best()
    print(f"{platform.platform()}, {os.cpu_count()} cores")
    if only != "rivals":
        runs = quality.measure(names, seeds)
        best = quality.lowest(runs, best)
        print(quality.summary(runs, best).to_string(), flush=True)
        if out:
            runs.to_csv(out, index=False)
        if record:
            write_best(best)
    if only != "quality":
        print(rivals.measure(names, best, cp_sat_python).to_string(na_rep="none"))


if __name__ == "__main__":
    main()
