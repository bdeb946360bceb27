"""`orasp fit` and `orasp backtest`."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from orasp import studies
from orasp.cli.check import left_out_json, print_left_out
from orasp.cli.flags import import_flags, json_flag, option_flags
from orasp.cli.inputs import log_source
from orasp.cli.output import out_flag, print_finding, print_json, write
from orasp.cli.workers import scheduler_flag, working
from orasp.durations.accuracy import accuracy
from orasp.durations.fitting import Fit
from orasp.files.meaning.import_choices import ImportChoices
from orasp.files.meaning.rows.log import load_history, log_extracts, read_log
from orasp.files.writing import csv_bytes
from orasp.model.clock import clock
from orasp.model.options import Options
from orasp.model.records import Urgent
from orasp.studies.past_days import ASSUMPTIONS, USUAL_OPTIONS, Backtest
from orasp.studies.track_record import model_records

_logs = click.argument("logs", metavar="HISTORY...", nargs=-1, required=True)
_ROWS_SHOWN = 5
_DATE = click.DateTime(["%Y-%m-%d"])


@click.command()
@_logs
@out_flag("Where to write the durations table, as CSV.")
@click.option("--by-surgeon", is_flag=True, help="Add a row for each surgeon.")
@click.option("--recent", is_flag=True, help="Weigh recent cases more, if durations drift.")
@click.option(
    "--support-percentile", type=float, default=Options.support_percentile, help="Of low_min."
)
@json_flag
@import_flags
def fit(
    logs: Sequence[str],
    out: Path | None,
    by_surgeon: bool,
    recent: bool,
    support_percentile: float,
    as_json: bool,
    choices: ImportChoices,
) -> None:
    """Estimate durations, urgent cases and cancellations from a case log."""
    options = Options(support_percentile=support_percentile)
    history, left_out = read_log(log_extracts(map(log_source, logs), choices, alone=True), choices)
    fitted, turnovers, checked = Fit(history), history.turnovers(), accuracy(history)
    table, drift = fitted.table(options.support_percentile, by_surgeon, recent), fitted.drift
    write(out, csv_bytes(table))
    if as_json:
        counts = {"used": len(history.cases), "dropped": sum(history.dropped.values())}
        more = {"dropped_reasons": history.dropped, "turnover_min": turnovers.get("")}
        learned = {"held_out": checked and checked._asdict(), "drift": drift and drift._asdict()}
        print_json(
            counts
            | more
            | learned
            | {
                "urgent": list(map(_urgent_row, fitted.unplanned.urgent())),
                "urgent_by_weekday": fitted.unplanned.by_weekday(),
                "cancel_chance": fitted.unplanned.cancel_chance,
            }
            | {"durations": table.to_dict("records"), "warnings": history.warnings}
            | {"left_out": list(map(left_out_json, left_out))}
        )
        return
    click.echo(f"{table.to_string(index=False)}\n\n{history.summary()}")
    print_left_out(left_out[:_ROWS_SHOWN])
    if rest := left_out[_ROWS_SHOWN:]:
        click.echo(f"--json lists the other {len(rest):,}.")
    if turnovers:
        click.echo(f"The median turnover is {turnovers['']:g} minutes.")
    if unplanned := fitted.unplanned.summary():
        click.echo(f"{unplanned} A plan expects them with --unplanned log.")
    if drift:
        advice = (
            "" if recent else " This table weighs all cases alike: add --recent to follow suit."
        )
        click.echo(drift.summary() + advice)
    if checked:
        click.echo(checked.summary())
    for warning in history.warnings:
        click.echo(f"Note: {warning}")


def _urgent_row(kind: Urgent) -> dict[str, Any]:
    names = "specialty", "per_day", "mean_min", "sd_min", "within_min"
    hours = {"from": clock(kind.since), "until": clock(kind.until)}
    return {name: getattr(kind, name) for name in names} | hours


@click.command()
@_logs
@click.option("--from", "first", type=_DATE, help="[default: the last quarter of the log's days]")
@click.option("--to", "last", type=_DATE)
@click.option("--all-models", is_flag=True, help="Add each model's real cost and broken promises.")
@out_flag("Where to write one row a day, as CSV.")
@json_flag
@scheduler_flag
@import_flags
@option_flags
def backtest(
    logs: Sequence[str],
    first: datetime | None,
    last: datetime | None,
    all_models: bool,
    out: Path | None,
    as_json: bool,
    scheduler: str | None,
    choices: ImportChoices,
    options: dict[str, Any],
) -> None:
    """Replay past days: what happened, the booking and our plans, side by side."""
    history, chosen = (
        load_history(map(log_source, logs), choices),
        Options(**USUAL_OPTIONS | options),
    )
    for note in (history.summary(), *history.warnings, *ASSUMPTIONS):
        click.echo(f"Note: {note}", err=True)
    begin, end = (stamp.date() if stamp else None for stamp in (first, last))
    with working(scheduler) as watch:
        finding = studies.backtest(history, begin, end, chosen, all_models, **watch)
    assert isinstance(finding, Backtest)
    write(out, csv_bytes(finding.table))
    lines = [finding.conclusion, *model_records(finding.table, chosen.currency)]
    table = finding.table if as_json else finding.sides
    print_finding(replace(finding, table=table, conclusion="\n".join(lines)), None, as_json)
