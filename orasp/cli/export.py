"""`orasp export`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from orasp.cli.flags import plan_flag, whole_input
from orasp.cli.inputs import DayInput
from orasp.cli.output import out_flag, write
from orasp.cli.plan_files import write_result
from orasp.handouts.assignments import assignment_sheet
from orasp.handouts.calendars import calendar_zone, calendars_zip, day_calendar, next_sequence
from orasp.handouts.sheet import LISTS, day_sheet
from orasp.model.replanning.identity import with_earlier_ids
from orasp.solving import solver

_CALENDARS = (".ics", ".zip")
_SUFFIXES = {  # that each flag is for
    "assignments": (".html",),
    "lists": (".html",),
    "plan_version": (".html", *_CALENDARS),
    "person": (".ics",),
    "procedures": _CALENDARS,
    "replaces": _CALENDARS,
}


def _lists(context: click.Context, flag: click.Parameter, text: str | None) -> list[str] | None:
    if text is None:
        return None
    choice = click.Choice([*LISTS, "none"], case_sensitive=False)
    return [choice.convert(name.strip(), flag, context) for name in text.split(",")]


@click.command()
@plan_flag
@out_flag(
    "Where to write the plan: .csv, .xlsx, .html (to print), .ics (a calendar), "
    ".zip (a calendar for each person) or .orasp (to reopen).",
    required=True,
)
@click.option(
    "--assignments",
    is_flag=True,
    help="Write who is in each room, and who supervises, as an .html page to print.",
)
@click.option(
    "--lists",
    callback=_lists,
    metavar="NAME,...",
    help=f"What follows the day sheet's timeline: {', '.join(LISTS)} or none.  [default: all]",
)
@click.option(
    "--plan-version",
    type=click.IntRange(1, 1_000_000),
    metavar="N",
    help="Printed on a sheet. In a calendar, a higher one replaces a lower.",
)
@click.option("--person", metavar="NAME", help="Only this person's cases, in a calendar.")
@click.option("--procedures", is_flag=True, help="Name the procedures in a calendar.")
@click.option(
    "--replaces",
    multiple=True,
    type=click.Path(path_type=Path),
    help="A schedule that was sent before: a calendar cancels the cases that it lost. Repeatable.",
)
@whole_input
def export(given: DayInput, plan: Path, out: Path, **flags: Any) -> None:
    """Write a plan as a day sheet, an assignment sheet, calendars, a workbook or a saved plan."""
    suffix = out.suffix.lower()
    _check(flags, suffix)
    if suffix in _CALENDARS:
        write(out, _calendars(given, plan, suffix, flags))
        return
    given, chosen = given.with_plan(plan)
    day, version = given.day, flags["plan_version"]
    if flags["assignments"]:
        write(out, assignment_sheet(day, chosen, given.title, version=version).encode())
    elif suffix == ".html":
        lists = [name for name in flags["lists"] or LISTS if name != "none"]
        write(out, day_sheet(day, chosen, given.title, version=version, lists=lists))
    else:
        write_result(out, given, solver.assess(day, chosen))


def _check(flags: dict[str, Any], suffix: str) -> None:
    if flags["assignments"] and suffix != ".html":
        raise click.UsageError("The assignment sheet is a page to print: end --out in .html.")
    for name, suffixes in _SUFFIXES.items():
        if flags[name] and suffix not in suffixes:
            flag = f"--{name.replace('_', '-')}"
            raise click.UsageError(f"With {flag}, end --out in {' or '.join(suffixes)}.")
    if flags["assignments"] and flags["lists"]:
        raise click.UsageError("--lists is for the day sheet: leave it or --assignments out.")
    if flags["replaces"] and not flags["plan_version"]:
        raise click.UsageError("With --replaces, give a --plan-version above the one sent before.")


def _calendars(given: DayInput, plan: Path, suffix: str, flags: dict[str, Any]) -> bytes:
    """Cases without ids go by those of the plan, which a re-plan keeps, and not by their rows."""
    given = replace(given, day=with_earlier_ids(given.day, given.other_plan(plan)))
    given, chosen = given.with_plan(plan)
    day = given.day
    about: dict[str, Any] = {
        "version": flags["plan_version"],
        "procedures": flags["procedures"],
        "earlier": [given.other_plan(path) for path in flags["replaces"]],
    }
    if given.is_stored and flags["plan_version"]:
        click.echo("Note: to replace calendars from the dashboard, omit --plan-version.", err=True)
    elif given.is_stored and day.date:  # as on the Plan page
        published = given.department.versions(day.date)
        about["earlier"] = [given.department.load_version(v.date, v.number).plan for v in published]
        about["sequence"] = next_sequence()
    if not day.options.time_zone:
        zone = calendar_zone(day)
        click.echo(f"Note: times are in {zone}, this computer's zone. See --time-zone.", err=True)
    if suffix == ".zip":
        return calendars_zip(day, chosen, **about)
    return day_calendar(day, chosen, person=flags["person"] or "", **about)
