"""`orasp compare`, `sweep`, `volume`, `worth`, `ratios` and `scenarios`."""

from pathlib import Path
from typing import Any

import click

from orasp import studies
from orasp.cli.flags import Command, day_input, json_flag
from orasp.cli.output import out_flag, print_finding, watching
from orasp.cli.workers import scheduler_flag, working
from orasp.model.day import Day
from orasp.model.options import BASELINES, COSTS, MODELS, SETTINGS
from orasp.studies.sensitivity import usual_rates


class _List(click.ParamType):
    """Values separated by commas."""

    name = "a,b,..."

    def __init__(self, item: click.ParamType) -> None:
        self.item = item

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple:
        return tuple(
            dict.fromkeys(self.item.convert(v.strip(), param, ctx) for v in value.split(","))
        )


def _models(default: tuple[str, ...]) -> Any:
    kind = _List(click.Choice(MODELS + BASELINES, case_sensitive=False))
    return click.option("--models", type=kind, default=",".join(default), show_default=True)


def study(command: Command) -> click.Command:
    """A command that prints a finding."""
    return click.command()(out_flag("Where to write the table, as CSV.")(json_flag(command)))


@study
@_models((*MODELS, "mean"))
@click.option("--setting", type=click.Choice(SETTINGS, case_sensitive=False))
@day_input
def compare(day: Day, models: tuple, setting: str | None, out: Path | None, as_json: bool) -> None:
    """Compare models, and simpler methods, on the same simulated days."""
    with watching() as watch:
        finding = studies.compare_models(day, models, setting, **watch)
    print_finding(finding, out, as_json, day.options.currency)


@study
@click.option(
    "--cost",
    type=click.Choice([c.replace("_", "-") for c in COSTS]),
    default="waiting-cost",
    show_default=True,
)
@click.option("--rates", type=_List(click.FLOAT), help="[default: five around the day's own]")
@_models(MODELS)
@scheduler_flag
@day_input
def sweep(
    day: Day,
    cost: str,
    rates: tuple | None,
    models: tuple,
    out: Path | None,
    as_json: bool,
    scheduler: str | None,
) -> None:
    """Plan at several rates of one cost."""
    cost = cost.replace("-", "_")
    with working(scheduler) as watch:
        finding = studies.sweep(day, cost, rates or usual_rates(day, cost), models, **watch)
    print_finding(finding, out, as_json, day.options.currency)


@study
@click.option("--specialty", required=True)
@click.option("--margin", type=click.FloatRange(0, 1e9), required=True, help="What a case earns.")
@click.option(
    "--counts", type=_List(click.INT), help="Numbers of cases.  [default: around those booked]"
)
@_models(MODELS)
@scheduler_flag
@day_input
def volume(
    day: Day,
    specialty: str,
    margin: float,
    counts: tuple | None,
    models: tuple,
    out: Path | None,
    as_json: bool,
    scheduler: str | None,
) -> None:
    """Find how many cases of a specialty gain most."""
    with working(scheduler) as watch:
        finding = studies.case_volume(day, specialty, margin, counts, models, **watch)
    print_finding(finding, out, as_json, day.options.currency)


@study
@scheduler_flag
@day_input
def worth(day: Day, out: Path | None, as_json: bool, scheduler: str | None) -> None:
    """Price one more, and one fewer, of each room, anesthesiologist and piece of equipment."""
    with working(scheduler) as watch:
        finding = studies.resource_worth(day, **watch)
    print_finding(finding, out, as_json, day.options.currency)


@study
@day_input
def ratios(day: Day, out: Path | None, as_json: bool) -> None:
    """Find what one to four rooms a physician would need in people, and cause."""
    with watching() as watch:
        finding = studies.staffing_ratios(day, **watch)
    print_finding(finding, out, as_json)


@study
@click.option("--replications", default=20, show_default=True, help="Independent samples.")
@scheduler_flag
@day_input
def scenarios(
    day: Day, replications: int, out: Path | None, as_json: bool, scheduler: str | None
) -> None:
    """Check whether --scenarios (100 by default) are enough."""
    with working(scheduler) as watch:
        finding = studies.sample_size(day, replications, **watch)
    print_finding(finding, out, as_json, day.options.currency)
