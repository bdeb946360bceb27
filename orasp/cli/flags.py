"""The arguments and flags that commands share."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from orasp.cli.inputs import STORED, DayInput, read_input
from orasp.department.store import Department
from orasp.files.meaning.import_choices import (
    DATE_ORDERS,
    DURATION_UNITS,
    TABLE_KINDS,
    ImportChoices,
    parse_codes,
    parse_matching,
    parse_rows,
    parse_tables,
)
from orasp.files.meaning.values import time_of_day
from orasp.model.options import CHOICES, PRESETS, WHOLE_NUMBERS, Options

Command = Callable[..., Any]

_HELP = {
    "model": "What to minimise.",
    "method": "How to solve.",
    "durations": "The distribution to plan on.",
    "gamma": "A bad day is one of the costliest 1 - gamma.",
    "gap": "Stop proving at this fraction.",
    "budget": "Share of cases that may leave their mean in the ro models.",
    "seed": "Seed of all random numbers.",
    "scenarios": "Sampled days to plan on.",
    "time_limit": "Seconds after which the best plan so far is returned.",
    "start_step": "Planned starts fall on this many minutes.",
    "support_percentile": "Percentile for a missing low_min, mirrored for high_min.",
    "support_widening": "Fraction by which each range is widened, for the models that use ranges.",
    "room_fixed_cost": "Cost of opening a room.",
    "change_cost": "With --keep, the cost of changing a case's room, person or start.",
    "grace_min": "A start is on time within this many minutes.",
    "induction_min": "Minutes for which a physician is wanted as a directed case begins.",
    "emergence_min": "Minutes for which a physician is wanted as it ends.",
    "resident_limit": "Most cases at once for a physician who directs a resident.",
    "recovery_min": "A patient's stay in recovery, where the case gives none.",
    "recovery_beds": "Beds in recovery, for the outlook.",
    "ambiguity": "What the DRO models guard against. By default, as the preset says.",
    "mean_doubt": "Fraction by which the whole day may run longer or shorter than estimated.",
    "spread_doubt": "Fraction by which durations may vary more than estimated.",
    "currency": "The sign or name shown with costs, such as $ or EUR.",
    "time_zone": "For calendars, such as America/Chicago. By default, this computer's.",
    "late_cost": "Cost of an hour that a case starts after its start_by, or after it is due.",
    "cancel_chance": "Fraction of cases that are called off on the day, where a case gives none.",
    "urgent_per_day": "Urgent cases on a usual day, where there is no table of them.",
    "preferences": "One team a room, lists that open on time, and no case after a shift. "
    "By default, on under practice.",
    "hold": "What to keep free for urgent cases. auto takes what costs least.",
    "unplanned": "log takes urgent cases and cancellations from the case log, unless stated.",
    "effort": "Search this many times, and keep the best plan.",
    "call_cost": "Cost of calling someone in.",
    "waiting_cost": "Cost of an hour that a case starts late.",
    "room_overtime_cost": "Cost of an hour past a room's closing.",
    "anesthesiologist_overtime_cost": "Cost of an hour past the end of a shift.",
    "room_idle_cost": "Cost of an hour that an open room stands empty.",
    "anesthesiologist_idle_cost": "Cost of an hour of a regular shift without a case.",
    "preset": "Defaults for the rates not given. practice keeps surgeons' lists together; "
    "paper leaves their idle time and changes of room free.",
    "may_change": "staff keeps the booked rooms and starts; times keeps the booked rooms and "
    "their order; all keeps only pins.",
    "surgeon_idle_cost": "Cost of an hour that a surgeon waits, up to their last case.",
    "surgeon_move_cost": "Cost each time a surgeon's next case is in another room.",
    "surgeon_overtime_cost": "Cost of an hour past a surgeon's hours.",
}

plan_flag = click.option(
    "--plan", required=True, type=click.Path(path_type=Path), help="The schedule, or stored:DATE."
)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
data_dir_flag = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, readable=False, path_type=Path),
    help="The folder of the kept department.  [default: your data folder]",
)


def now_flag(description: str) -> Any:
    return click.option("--now", callback=_time, metavar="HH:MM", help=description)


def _time(context: click.Context, flag: click.Parameter, text: str | None) -> int | None:
    try:
        return None if text is None else time_of_day(text)
    except ValueError as remedy:
        raise click.BadParameter(str(remedy)) from None


def option_flags(command: Command) -> Command:
    """A flag for each field of `Options`. The command gets those that were given as `options`."""

    @wraps(command)
    def collect(**arguments: Any) -> Any:
        given = {field.name: arguments.pop(field.name) for field in fields(Options)}
        options = {name: value for name, value in given.items() if value is not None}
        return command(options=options, **arguments)

    flagged: Command = collect
    for field in reversed(fields(Options)):
        kind: Any = int if field.name in WHOLE_NUMBERS else float
        if isinstance(field.default, str):
            kind = str
        if field.name in CHOICES:
            kind = click.Choice(CHOICES[field.name], case_sensitive=False)
        text = _HELP.get(field.name, "") + _default(field.name, field.default)
        flagged = click.option(f"--{field.name.replace('_', '-')}", type=kind, help=text)(flagged)
    return flagged


def _default(name: str, value: Any) -> str:
    if name in PRESETS["practice"]:
        return f"  [default: {value:g}, or {PRESETS['practice'][name]:g} under practice]"
    return "" if value in (None, "") else f"  [default: {value}]"


def import_flags(command: Command) -> Command:
    """The flags on how to read files. The command gets them as `choices`."""

    @wraps(command)
    def collect(**arguments: Any) -> Any:
        given = {f.name: arguments.pop(f.name, None) for f in fields(ImportChoices)}
        given["codes"] = parse_codes(given["codes"], given["columns"])
        given["tables"] = parse_tables(given["tables"], given["columns"])
        given["kept_rows"] = parse_rows(given["kept_rows"])
        given["columns"] = parse_matching(given["columns"])
        return command(choices=ImportChoices(**given), **arguments)

    return _decorated(
        collect,
        click.option(
            "--map",
            "columns",
            multiple=True,
            metavar="HEADING=COLUMN",
            help="Match a heading, or name a saved matching. Repeatable.",
        ),
        click.option(
            "--table",
            "tables",
            multiple=True,
            metavar="FILE=KIND",
            help=f"What a file or sheet is: {', '.join(TABLE_KINDS)}. Repeatable.",
        ),
        click.option(
            "--sheet",
            "sheets",
            multiple=True,
            metavar="NAME",
            help="Read only this sheet. Repeatable.",
        ),
        click.option(
            "--code",
            "codes",
            multiple=True,
            metavar="CODE=MEANING",
            help="What a roster's code means: off, call, day, post, 07:00-15:00 or a role. "
            "Repeatable.",
        ),
        click.option(
            "--keep-row",
            "kept_rows",
            multiple=True,
            metavar="FILE:ROW",
            help="Use a row that was left out. Repeatable.",
        ),
        click.option("--date-order", type=click.Choice(DATE_ORDERS), help="Where no date tells."),
        click.option(
            "--duration-unit", type=click.Choice(DURATION_UNITS), help="Where no heading tells."
        ),
        click.option(
            "--include-emergencies", is_flag=True, help="Learn from a log's emergencies too."
        ),
    )


def day_input(command: Command) -> Command:
    """The DAY arguments and all their flags. The command gets the `day` that they describe.

    With `plan_flag`, it also gets the `plan`, read and checked.
    """

    @wraps(command)
    def unwrap(given: DayInput, **arguments: Any) -> Any:
        if name := arguments.get("plan"):
            given, arguments["plan"] = given.with_plan(name)
        return command(day=given.day, **arguments)

    return whole_input(unwrap)


def whole_input(command: Command) -> Command:
    """As `day_input`, but the command is `given` a `DayInput`, and reads any plan itself."""

    @wraps(command)
    def read(
        sources: Sequence[str],
        history: Sequence[str],
        department: bool,
        data_dir: Path | None,
        choices: ImportChoices,
        options: dict[str, Any],
        **arguments: Any,
    ) -> Any:
        names = (*sources, *map(str, arguments.values()))
        if data_dir and not (department or any(STORED in name for name in names)):
            click.echo("Note: --data-dir is used only with --department or stored:DATE.", err=True)
        given = read_input(sources, history, choices, options, Department(data_dir), department)
        return command(given=given, **arguments)

    return _decorated(
        read,
        click.argument("sources", metavar="DAY...", nargs=-1, required=True),
        click.option("--date", help="The day's date, where the files hold several or none."),
        click.option(
            "--history", multiple=True, metavar="LOG", help="A case log to learn durations from."
        ),
        click.option(
            "--department", is_flag=True, help="Fill in what the files lack from the kept one."
        ),
        data_dir_flag,
        import_flags,
        option_flags,
    )


def _decorated(command: Command, *decorators: Callable[[Command], Command]) -> Command:
    for decorator in reversed(decorators):
        command = decorator(command)
    return command
