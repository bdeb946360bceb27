"""`python -m benchmarks.reproduce`: the paper's tables as Markdown, ours first and theirs after."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cache
from itertools import product, zip_longest

import orasp
from benchmarks import paper_tables as paper
from orasp.model.arrays.instance import Instance
from orasp.model.options import MODELS
from orasp.runtime.progress import Watch
from orasp.solving.milp.method import Switches, solve_milp
from orasp.solving.models import model_of
from orasp.studies.measures import NAMES

DAYS = range(1, 7)
MILP_SECONDS = 60
MEASURES = {
    "mean_waiting_min": "waiting",
    "mean_room_overtime_min": "room overtime",
    "mean_operating_cost": "operating cost",
}
INEQUALITIES = ("idle_time", "mean_scenario", "rho_bounds")
SYMMETRY = tuple(f.name for f in fields(Switches) if f.name.startswith(("room", "ca", "fix")))


@cache
def solved(day: int, model: str) -> orasp.Result:
    return orasp.solve(orasp.example_day(f"paper-{day:02}"), model=model)


@cache
def simulated(day: int, model: str, setting: str) -> dict[str, float]:
    result = solved(day, model)
    return orasp.evaluate(result.day, result.plan, setting).summary()


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"### {title}\n")
    for row in (head, ["---"] + ["--:"] * (len(head) - 1), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def beside(ours: Iterable[float], theirs: Iterable[float]) -> list[str]:
    return [f"{a:,.0f}" + ("" if b is None else f" / {b:,}") for a, b in zip_longest(ours, theirs)]


def rooms_opened() -> None:
    rows = (
        [NAMES[m], *beside((len(solved(d, m).open_rooms) for d in DAYS), paper.ROOMS.get(m, ()))]
        for m in (*MODELS, "sequential")
    )
    print_table("Rooms opened", ["Model", *(f"Day {day}" for day in DAYS)], rows)


def out_of_sample(measure: str, theirs: Mapping[str, Sequence[int]]) -> None:
    plans = list(product((2, 6), MODELS))
    rows = (
        [setting, *beside((simulated(*plan, setting)[measure] for plan in plans), figures)]
        for setting, figures in theirs.items()
    )
    head = ["Setting", *(f"Day {day} {NAMES[model]}" for day, model in plans)]
    print_table(f"Minutes of {MEASURES[measure]}", head, rows)


def integrated_against_sequential() -> None:
    rows = (
        [
            f"{setting}, {MEASURES[measure]}, {NAMES[model]}",
            *beside((simulated(day, model, setting)[measure] for day in DAYS), figures),
        ]
        for (setting, measure, model), figures in paper.SEQUENTIAL.items()
    )
    head = ["Setting, measure, model", *(f"Day {day}" for day in DAYS)]
    print_table("Integrated against sequential", head, rows)


def milp_seconds(model: str, off: Sequence[str]) -> str:
    instance = Instance.of(orasp.example_day("paper-01").with_options(model=model))
    watch = Watch(MILP_SECONDS)
    solve_milp(
        instance,
        watch,
        model_of(instance.day).formulation(instance),
        switches=Switches(**dict.fromkeys(off, False)),
    )
    return f"over {MILP_SECONDS}" if watch.stop_reason != "finished" else f"{watch.seconds:.1f}"


def inequalities_and_symmetry() -> None:
    rows = (
        [
            NAMES[model],
            f"{milp_seconds(model, ())} / {with_all}",
            f"{milp_seconds(model, INEQUALITIES)} / {without}",
            milp_seconds(model, SYMMETRY),
        ]
        for model, (with_all, without) in paper.SECONDS.items()
    )
    head = ["Model", "With both", "No inequalities", "No symmetry breaking"]
    print_table("Seconds for the MILP on day 1", head, rows)


if __name__ == "__main__":
    rooms_opened()
    out_of_sample("mean_waiting_min", paper.WAITING)
    out_of_sample("mean_room_overtime_min", paper.OVERTIME)
    integrated_against_sequential()
    inequalities_and_symmetry()
