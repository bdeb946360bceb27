"""`orasp fill`."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

import click

from orasp.booking import filling
from orasp.booking.booked import Booked, Filled
from orasp.cli.flags import data_dir_flag, import_flags, json_flag
from orasp.cli.inputs import log_source
from orasp.cli.output import out_flag, print_facts, print_json, watching, write
from orasp.department.sessions import kept_sessions
from orasp.department.store import Department
from orasp.files.meaning.import_choices import PATIENT_NUMBERS, ImportChoices
from orasp.files.waiting.reading import read_waiting
from orasp.files.waiting.writing import booked_csv, booked_workbook, left_rows
from orasp.model.clock import clock
from orasp.model.errors import Origin, Problem, refuse
from orasp.model.words import counted, first_few, percent

_WRITERS = {".csv": booked_csv, ".xlsx": booked_workbook}
_DATE: dict[str, Any] = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD"}
_MOST_LISTED = 30


@click.command()
@click.argument("sources", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--overrun-chance",
    type=click.FloatRange(0.001, 0.99),
    default=filling.USUAL_CHANCE,
    show_default=True,
    help="The highest chance that a session's last case ends after it closes.",
)
@out_flag("The bookings as .csv, or as .xlsx with the sessions and those left out.")
@click.option("--from", "first", help="The first date to fill.", **_DATE)
@click.option("--to", "last", help="The last date to fill.", **_DATE)
@click.option(
    "--patient-numbers",
    type=click.Choice(PATIENT_NUMBERS),
    help="Where a hospital number is the only id: keep it, or name each patient by their row.",
)
@click.option("--history", multiple=True, metavar="LOG", help="A case log to learn durations from.")
@click.option(
    "--department", is_flag=True, help="Take the kept log and blocks, where the files have none."
)
@data_dir_flag
@json_flag
@import_flags
def fill(
    sources: Sequence[str],
    overrun_chance: float,
    out: Path | None,
    first: datetime | None,
    last: datetime | None,
    history: Sequence[str],
    department: bool,
    data_dir: Path | None,
    as_json: bool,
    choices: ImportChoices,
) -> None:
    """Fill sessions from a waiting list. Ctrl-C stops early and keeps the bookings so far.

    The files hold the waiting list, and the sessions by date or by weekday.
    """
    if out and out.suffix and out.suffix.lower() not in _WRITERS:
        remedy = "End its name with .csv or .xlsx."
        refuse([Problem("Bookings cannot be written in this format.", remedy, Origin(str(out)))])
    span: dict[str, Any] = {
        "first": first.date() if first else None,
        "last": last.date() if last else None,
    }
    kept: dict[str, Any] = {}
    if department:
        store = Department(data_dir)
        store.check_kept()
        master_data = store.master_data()
        choices = master_data.choices(choices)
        kept = {"fit": store.fit(), "blocks": partial(kept_sessions, master_data, choices, **span)}
    elif data_dir:
        click.echo("Note: --data-dir is used only with --department.", err=True)
    waiting = read_waiting(sources, choices, [*map(log_source, history)], **span, **kept)
    for warning in waiting.warnings:
        click.echo(f"Note: {warning}", err=True)
    with watching() as watch:
        booked = filling.fill(waiting, overrun_chance, **watch)
    if out:
        write(out, _WRITERS.get(out.suffix.lower(), booked_csv)(booked))
    if as_json:
        print_json(_summary(booked))
        return
    _print_sessions(booked)
    _print_left(booked)
    print_facts(_facts(booked) | {"Bookings": str(out or "not saved: add --out booked.csv")})
    for note in booked.notes:
        click.echo(note)


def _summary(booked: Booked) -> dict[str, Any]:
    return {
        "sessions": list(map(_figures, booked.sessions)),
        "booked": len(booked.booked),
        "booked_min": _minutes(booked),
        "due": len(booked.due),
        "due_in_time": booked.due_in_time,
        "booked_late": [patient.case_id for patient in booked.booked_late],
        "left": left_rows(booked),
        "stopped": booked.was_stopped,
        "notes": booked.notes,
        "warnings": list(booked.waiting.warnings),
    }


def _figures(filled: Filled) -> dict[str, Any]:
    session = filled.session
    return {
        "date": str(session.date),
        "room": session.room,
        "opens": clock(session.opens),
        "closes": clock(session.closes),
        "specialty": session.specialty,
        "surgeon": session.surgeon,
        "chance_overrun": filled.chance_overrun,
        "spare_min": filled.spare_min,
        "cases": [patient.case_id for patient in filled.patients],
    }


def _minutes(booked: Booked) -> float:
    return sum(patient.case.mean_min for filled in booked.sessions for patient in filled.patients)


def _facts(booked: Booked) -> dict[str, str]:
    patients = counted(len(booked.waiting.patients), "patient")
    facts = {
        "Booked": f"{len(booked.booked):,} of {patients}, for {_minutes(booked):,.0f} minutes",
        "Sessions": f"{len(booked.sessions):,}, filled to a chance of overrun of at most "
        f"{100 * booked.chance:g}%",
    }
    if booked.due:
        facts["In time"] = (
            f"{booked.due_in_time:,} of the {len(booked.due):,} who are ready and due by "
            f"{_day(booked.last_date)}"
        )
    if late := booked.booked_late:
        facts["Booked late"] = first_few([patient.case_id for patient in late])
    return facts


def _day(day: date | None) -> str:
    return f"{day:%a %d %b %Y}" if day else ""


def _print_sessions(booked: Booked) -> None:
    rows = [
        (
            _day(session.date),
            session.room,
            f"{clock(session.opens)}-{clock(session.closes)}",
            session.surgeon or session.specialty or "anyone",
            percent(round(chance, 6)),
            f"{round(spare)} min",
            ", ".join(patient.case_id for patient in patients) or "nobody",
        )
        for session, patients, _, chance, spare in booked.sessions
    ]
    _print_table(("Date", "Room", "Hours", "For", "Overrun", "Spare", "Patients"), rows)


def _print_left(booked: Booked) -> None:
    """Those who will miss their date by name, and the others by reason."""
    if missing := [row for row in booked.left if row.misses_date]:
        click.echo(f"Not booked, and due by {_day(booked.last_date)}: {len(missing):,}")
        rows = [
            (patient.case_id, _day(patient.due), f"{needs} min", reason)
            for patient, reason, _, needs in missing[:_MOST_LISTED]
        ]
        if rest := missing[_MOST_LISTED:]:
            rows.append(("...", "", "", f"{len(rest):,} more are in --json and --out booked.xlsx"))
        _print_table(("Patient", "Due", "Needs", "Why not"), rows)
    reasons: dict[str, list[str]] = {}
    for row in (row for row in booked.left if not row.misses_date):
        reasons.setdefault(row.reason, []).append(row.patient.case_id)
    if reasons:
        click.echo(f"Still waiting: {sum(map(len, reasons.values())):,}")
        for reason, names in reasons.items():
            click.echo(f"{reason}: {first_few(names)}.")
        click.echo()


def _print_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    for row in (headings, *rows):
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())
    click.echo()
