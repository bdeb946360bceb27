"""The arguments and flags that commands share."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from orasp.day import Day
from orasp.files.building import build_day
from orasp.files.examples import example_tables
from orasp.files.reading import read_tables
from orasp.files.tables import MAIN_TABLES, DayTables
from orasp.options import CHOICES, WHOLE_NUMBERS, Options

Command = Callable[..., Any]
EXAMPLE = "example:"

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
    "support_widening": "Fraction by which the robust models widen each range.",
    "room_fixed_cost": "Cost of opening a room.",
    "call_cost": "Cost of calling someone in.",
}

json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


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
        if field.name in CHOICES:
            kind = click.Choice(CHOICES[field.name], case_sensitive=False)
        text = _HELP.get(field.name, "Cost of an hour.")
        text += "" if field.default is None else f"  [default: {field.default}]"
        flagged = click.option(f"--{field.name.replace('_', '-')}", type=kind, help=text)(flagged)
    return flagged


def day_sources(command: Command) -> Command:
    """The DAY arguments and the option flags."""
    argument = click.argument("sources", metavar="DAY...", nargs=-1, required=True)
    return argument(option_flags(command))


def day_input(command: Command) -> Command:
    """As `day_sources`, but the command gets the `day` that they describe."""

    @wraps(command)
    def read(sources: Sequence[str], options: dict[str, Any], **arguments: Any) -> Any:
        day: Day = build_day(load_tables(sources), **options)
        for warning in day.warnings:
            click.echo(f"Note: {warning}", err=True)
        return command(day=day, **arguments)

    return day_sources(read)


def load_tables(sources: Sequence[str], required: Sequence[str] = MAIN_TABLES) -> DayTables:
    if len(sources) == 1 and sources[0].startswith(EXAMPLE):
        return example_tables(sources[0].removeprefix(EXAMPLE))
    return read_tables([Path(source) for source in sources], required)
