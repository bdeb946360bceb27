"""`orasp outlook`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from orasp.cli.flags import json_flag, now_flag, plan_flag, whole_input
from orasp.cli.inputs import DayInput
from orasp.cli.output import print_json
from orasp.evaluation.outlook import forecast
from orasp.handouts.outlook_tables import tables
from orasp.handouts.outlook_words import ADVICE, summary
from orasp.model.clock import clock
from orasp.model.replanning.identity import in_ids_of


@click.command()
@plan_flag
@now_flag("Look ahead from this time, with the real starts and ends so far.")
@json_flag
@whole_input
def outlook(given: DayInput, plan: Path, now: int | None, as_json: bool) -> None:
    """Forecast rooms running, relief and who goes home when."""
    given, chosen = given.at(now, in_ids_of(given.day, given.other_plan(plan)))
    assert chosen is not None
    is_underway = given.now is not None
    found = forecast.outlook(given.day, chosen, given.now if is_underway else now, is_underway)
    if as_json:
        print_json(_figures(found))
        return
    sentences = (f"{topic}. {text}" for topic, text in summary(found).items())
    for line in (*found.notes, *sentences, ADVICE):
        click.echo(line)
    for topic, table in tables(found).items():
        click.echo(f"\n{topic}\n{table.rows.to_string(index=False)}\n{table.caption}")


def _figures(found: forecast.Outlook) -> dict[str, Any]:
    figures = asdict(found, dict_factory=_with_clock_times)
    clashes = figures.pop("clashes")
    return figures | {
        "clash_chance": clashes["chance"],
        "clashes": clashes["physicians"],
        "clash_moments": clashes["moments"],
        "summary": summary(found),
        "notes": [*found.notes, ADVICE],
    }


def _with_clock_times(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    return {
        name: clock(value)
        if name.endswith(("time", "_start", "_end", "now")) and isinstance(value, int)
        else value
        for name, value in fields
    }
