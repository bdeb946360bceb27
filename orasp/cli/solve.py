"""`orasp solve`."""

from pathlib import Path
from typing import Any

import click

from orasp import solver
from orasp.cli.flags import day_input, json_flag
from orasp.cli.output import out_flag, print_facts, print_json, watching, write
from orasp.day import Day
from orasp.files.schedule import schedule_csv
from orasp.result import Result


@click.command()
@out_flag("Where to write the schedule, as CSV.")
@json_flag
@day_input
def solve(day: Day, out: Path | None, as_json: bool) -> None:
    """Plan a day. Ctrl-C stops early and keeps the best plan so far."""
    with watching() as watch:
        result = solver.solve(day, **watch)
    write(out, schedule_csv(result.day, result.plan))
    if as_json:
        print_json(_summary(result))
        return
    print_facts(_facts(result) | {"Schedule": str(out or "not saved: add --out schedule.csv")})
    for note in result.notes:
        click.echo(note)


def _summary(result: Result) -> dict[str, Any]:
    names = (
        "model objective objective_kind lower_bound bound_statistical gap fixed_cost open_rooms "
        "called_in seconds stopped stop_reason notes"
    )
    summary = {name: getattr(result, name) for name in names.split()}
    return summary | {"rooms_open": len(result.open_rooms)}


def _facts(result: Result) -> dict[str, str]:
    facts = {
        "Model": result.model,
        "Objective": f"{result.objective:,.0f} ({result.objective_kind})",
    }
    if result.lower_bound is not None:
        kind = ", statistical" if result.bound_statistical else ""
        facts["Lower bound"] = f"{result.lower_bound:,.0f} (gap {result.gap:.1%}{kind})"
    return facts | {
        "Open": f"{len(result.open_rooms)} rooms: {', '.join(result.open_rooms)}",
        "Call in": ", ".join(result.called_in) or "nobody",
        "Time": f"{result.seconds:.1f} s ({result.stop_reason})",
    }
