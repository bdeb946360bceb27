"""`orasp solve`."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from orasp.cli.flags import json_flag, now_flag, whole_input
from orasp.cli.inputs import DayInput
from orasp.cli.output import held_rows, out_flag, post_rows, print_facts, print_json, watching
from orasp.cli.plan_files import PLAN_FORMATS, check_writable, write_result
from orasp.evaluation.simulation import evaluate
from orasp.files.days.continuing import continued
from orasp.model.held_time import HELD_FOR
from orasp.model.replanning.continuing import continued_day
from orasp.model.result import Result
from orasp.model.words import counted, money
from orasp.solving import solver
from orasp.solving.advice import advised
from orasp.solving.reserves import needs_holds
from orasp.studies import hold_notes
from orasp.studies.promises import PROMISES, promise
from orasp.studies.team_notes import POSTS, assignments, posted


@click.command()
@out_flag(PLAN_FORMATS)
@click.option(
    "--keep",
    type=click.Path(path_type=Path),
    help="An earlier schedule to keep to, or stored:DATE.",
)
@now_flag("Cases begun by this time stay.")
@json_flag
@whole_input
def solve(
    given: DayInput, out: Path | None, keep: Path | None, now: int | None, as_json: bool
) -> None:
    """Plan a day. Ctrl-C stops early and keeps the best plan so far."""
    check_writable(out, given.day)
    given, old = given.at(now, given.other_plan(keep) if keep else None)
    day = given.day
    with watching(day.options.currency) as watch:
        result = solver.solve(day, keep=old, now=now if given.now is None else None, **watch)
    if old is not None and given.now is None and continued_day(day, old) != day:
        tables, chosen = continued(given.tables, old), given.as_record().chosen_options
        given = replace(given, tables=tables, options=chosen, record=None)
    write_result(out, given, result)
    result = advised(result)  # after saving, as a saved plan's notes show on the dashboard
    if as_json:
        print_json(_summary(result))
        return
    print_facts(_facts(result) | {"Schedule": str(out or "not saved: add --out schedule.csv")})
    _print_choices(result)
    if result.model in PROMISES:
        click.echo(promise(result, evaluate(result.day, result.plan), day.options.currency))
    for note in (*(result.changes or ()), *result.notes):
        click.echo(note)


def _print_choices(result: Result) -> None:
    for line in hold_notes.expected(result.day):
        click.echo(line)
    if result.reserves:
        click.echo(f"\n{hold_notes.choices(result).to_string(index=False)}\n")
        others = [f"--hold {r.hold}" for r in result.reserves if not r.is_chosen]
        advice = f" For another, add {' or '.join(others)}." * bool(others)
        click.echo(f"{hold_notes.reason(result)}{advice}".strip())


def _summary(result: Result) -> dict[str, Any]:
    names = (
        "model objective objective_kind lower_bound bound_statistical gap fixed_cost open_rooms "
        "called_in seconds stopped stop_reason notes changes"
    )
    summary = {name: getattr(result, name) for name in names.split()}
    ambiguity = result.day.ambiguity if result.model in PROMISES else None
    summary |= {"holds": held_rows(result.day, result.plan)}
    summary |= {"posts": post_rows(result.day, result.plan)}
    summary |= {"reserves": [asdict(reserve) for reserve in result.reserves]}
    return summary | {"rooms_open": len(result.open_rooms), "ambiguity": ambiguity}


def _facts(result: Result) -> dict[str, str]:
    sign = result.day.options.currency
    facts = {
        "Model": result.model
        + f" (ambiguity: {result.day.ambiguity})" * (result.model in PROMISES),
        "Objective": f"{money(result.objective, sign)} ({result.objective_kind})",
    }
    if result.lower_bound is not None:
        kind = ", statistical" if result.bound_statistical else ""
        facts["Lower bound"] = f"{money(result.lower_bound, sign)} (gap {result.gap:.1%}{kind})"
    elif needs_holds(result.day):
        facts["Lower bound"] = "none is known with urgent cases, held rooms or cancellations"
    held = hold_notes.held(result.day, result.plan)
    return facts | {
        "Open": f"{counted(len(result.open_rooms), 'room')}: {', '.join(result.open_rooms)}",
        "Call in": ", ".join(result.called_in) or "nobody",
        **({HELD_FOR: held} if held else {}),
        **({POSTS: posted(result.day, result.plan)} if result.day.post_by_id else {}),
        **assignments(result.day, result.plan),
        "Time": f"{result.seconds:.1f} s ({result.stop_reason})",
    }
