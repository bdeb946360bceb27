"""`python -m benchmarks.release`: time and cost as ratios to an earlier commit, in one run."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import click
import pandas as pd

from benchmarks.days import load
from orasp.files.days.building import day_tables
from orasp.files.meaning.tables import MAIN_TABLES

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


def _on_disk(name: str, folder: Path) -> str:
    if not name.startswith("synthetic-"):
        return name
    (folder / name).mkdir()
    tables = day_tables(load(name))
    for table in MAIN_TABLES:
        getattr(tables, table).to_csv(folder / name / f"{table}.csv", index=False)
    return str(folder / name)


@click.command()
@click.argument("days", nargs=-1, required=True)
@click.option("--commit", default="b307401", show_default=True)
@click.option("--model", "models", multiple=True, default=["sp-e"], show_default=True)
@click.option("--preset", default="paper", help="For today's code. Costs then do not compare.")
@click.option("--seeds", default=5, show_default=True)
def main(days: tuple[str, ...], commit: str, models: list[str], preset: str, seeds: int) -> None:
    """Run on DAYS: examples, folders or synthetic-N. The two versions take turns."""
    rows = []
    with (
        solver_in(checked_out(commit)) as then,
        solver_in(ROOT) as now,
        tempfile.TemporaryDirectory() as folder,
    ):
        paths = {Path(name).name: _on_disk(name, Path(folder)) for name in days}
        for (name, path), model, seed in product(paths.items(), models, range(seeds)):
            job = {"day": path, "model": model, "seed": seed}
            rows.append(job | {"day": name, "version": "then"} | then(**job))
            rows.append(job | {"day": name, "version": "now"} | now(**job, preset=preset))
    runs = pd.DataFrame(rows).astype({"gap": float})
    means = runs.pivot_table(["seconds", "cpu", "objective", "gap"], ["day", "model"], "version")
    for figure in ("seconds", "cpu", "objective"):
        means["ratio", figure] = means[figure, "now"] / means[figure, "then"]
    print(means.round(3).to_string())


if __name__ == "__main__":
    main()
