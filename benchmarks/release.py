"""`python -m benchmarks.release`: time and cost as ratios to an earlier commit, in one run."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import click
import pandas as pd

from benchmarks.days import GENERATED, find
from benchmarks.timed import TASKS
from orasp.files.days.tabulating import day_tables
from orasp.files.meaning.tables import COLUMNS

RELEASE = "a2ea006"
ROOT = Path(__file__).parents[1]
Solver = Callable[..., dict[str, Any]]


def checked_out(commit: str) -> Path:
    """A copy of a commit. It is kept, so that its kernels compile only once."""
    folder = Path(tempfile.gettempdir(), f"orasp-{commit}")
    if not folder.exists():
        archive = folder.with_suffix(".zip")
        subprocess.run(["git", "archive", "--output", archive, commit], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder)
    return folder


@contextmanager
def solver_in(tree: Path) -> Iterator[Solver]:
    command = [sys.executable, "-P", str(ROOT / "benchmarks" / "timed.py")]
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(tree)}, **pipes) as child:

        def solve(**job: Any) -> dict[str, Any]:
            print(json.dumps(job), file=child.stdin, flush=True)
            return json.loads(child.stdout.readline() if child.stdout else "")

        yield solve


def on_disk(name: str, folder: Path) -> str:
    """A name by which any version can read the day: a generated one is written into the folder."""
    if not GENERATED.fullmatch(name):
        return name
    (folder / name).mkdir()
    tables = day_tables(find(name))
    for table in COLUMNS:
        if len(rows := getattr(tables, table)):
            rows.to_csv(folder / name / f"{table}.csv", index=False)
    return str(folder / name)


def _help_times(tree: Path) -> dict[str, float]:
    command, wall, before = [sys.executable, "-m", "orasp", "--help"], time.monotonic(), os.times()
    env = os.environ | {"PYTHONPATH": str(tree)}
    subprocess.run(command, cwd=tree, env=env, stdout=subprocess.DEVNULL, check=True)
    after = os.times()
    cpu = after.children_user + after.children_system
    cpu -= before.children_user + before.children_system
    return {"seconds": time.monotonic() - wall, "cpu": cpu}


def _print_times(runs: pd.DataFrame) -> None:
    figures = [name for name in ("seconds", "cpu", "objective", "gap") if name in runs]
    runs = runs.astype(dict.fromkeys(figures, float))
    means = runs.pivot_table(figures, ["task", "day", "model"], "version")
    for figure in (name for name in figures if name != "gap"):
        means["ratio", figure] = means[figure, "now"] / means[figure, "then"]
    print(means.round(3).to_string())


def _print_findings(rows: list[dict[str, Any]]) -> None:
    """The objectives of `compare` and `sweep`, and the savings of `worth`, averaged over seeds."""
    found = pd.DataFrame(
        row | {"figure": name, "value": value}
        for row in rows
        for name, value in row.get("figures", {}).items()
    )
    if len(found):
        means = found.pivot_table(
            "value", ["task", "day", "model", "figure"], "version", sort=False
        )
        print(means.round().to_string())


@click.command()
@click.argument("days", nargs=-1)
@click.option(
    "--task", "tasks", type=click.Choice([*TASKS, "help"]), multiple=True, default=["solve"]
)
@click.option("--commit", default=RELEASE, show_default=True)
@click.option("--model", "models", multiple=True, default=["sp-e"], help="For solve and worth.")
@click.option("--seeds", default=5, show_default=True)
def main(days: list[str], tasks: list[str], commit: str, models: list[str], seeds: int) -> None:
    """Run on DAYS: examples, folders or generated days. The two versions take turns."""
    if not days and set(tasks) != {"help"}:
        raise click.UsageError("Name at least one day.")
    rows: list[dict[str, Any]] = []
    trees = {"then": checked_out(commit), "now": ROOT}
    with (
        solver_in(trees["then"]) as then,
        solver_in(trees["now"]) as now,
        tempfile.TemporaryDirectory() as folder,
    ):
        paths = {Path(name).name: on_disk(name, Path(folder)) for name in days}
        on_days = [task for task in tasks if task != "help"]
        for task, (name, path), seed in product(on_days, paths.items(), range(seeds)):
            for model in models if task in ("solve", "worth") else [""]:
                job = {"task": task, "day": path, "seed": seed} | (
                    {"model": model} if model else {}
                )
                row = job | {"day": name, "model": model}
                rows.append(row | {"version": "then"} | then(**job))
                rows.append(row | {"version": "now"} | now(**job))
    for _, (version, tree) in product(range(seeds * ("help" in tasks)), trees.items()):
        rows.append(
            {"task": "help", "day": "", "model": "", "version": version} | _help_times(tree)
        )
    _print_times(pd.DataFrame(rows))
    _print_findings(rows)


if __name__ == "__main__":
    main()
