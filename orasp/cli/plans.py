"""`orasp review` and `brief`: commands about a plan that exists."""

from dataclasses import replace
from pathlib import Path

import click

from orasp.cli.flags import day_input, json_flag, plan_flag
from orasp.cli.output import out_flag, print_finding, print_json, records, watching, write
from orasp.evaluation.indicators import indicators
from orasp.files.schedule import schedule_csv
from orasp.handouts.lists import room_measures
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.studies import booked_review
from orasp.studies.briefing import briefing, worth_of


@click.command()
@out_flag("Where to write the booked plan with better start times, as CSV.")
@json_flag
@day_input
def review(day: Day, out: Path | None, as_json: bool) -> None:
    """Score the booked plan against one in which everything may change."""
    with watching(day.options.currency) as watch:
        found = booked_review.review(day, **watch)
    retimed = found.plans[booked_review.RETIMED].result
    write(out, schedule_csv(retimed.day, retimed.plan))
    faults = {"broken_rules": found.broken_rules, "double_bookings": found.double_bookings}
    finding = found.finding
    if not as_json:
        click.echo(f"{found.sides.to_string(index=False)}\n")
        finding = replace(finding, table=booked_review.cost_rows(finding.table))
    print_finding(finding, None, as_json, day.options.currency, faults)


@click.command()
@plan_flag
@click.option("--worth", multiple=True, metavar="ID", help="Plan without this room or person.")
@json_flag
@day_input
def brief(day: Day, plan: Plan, worth: tuple[str, ...], as_json: bool) -> None:
    """Say a plan in words, with each room's measures."""
    measured = indicators(day, plan)
    with watching(day.options.currency) as watch:
        lines = briefing(day, plan, measured) + [
            worth_of(day, plan, name, **watch) for name in worth
        ]
    if as_json:
        tables = {"rooms": records(measured.rooms), "cases": records(measured.cases)}
        tables["sessions"] = [session.as_json() for session in measured.sessions]
        print_json({"briefing": lines, **measured.totals(), **tables})
    else:
        table = room_measures(measured).astype(object).fillna("")
        click.echo("\n".join([*lines, "", table.to_string(index=False)]))
