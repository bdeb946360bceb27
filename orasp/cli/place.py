"""`orasp place`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from orasp.cli.flags import json_flag, now_flag, plan_flag, whole_input
from orasp.cli.inputs import DayInput
from orasp.cli.output import print_json
from orasp.files.schedule import checked_plan
from orasp.model.clock import MINUTES_PER_DAY, clock
from orasp.model.day import Day, unchecked
from orasp.model.errors import InputError, Problem
from orasp.model.records import Block, Case, Room
from orasp.model.replanning.identity import in_ids_of
from orasp.model.words import number_text
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_row
from orasp.record.opening import day_in
from orasp.studies.placing import COST_NOTE, Place, in_words, places

UNSTATED = "any specialty"


@click.command()
@plan_flag
@now_flag("The time of day, if it is later than a stored day's last real time.")
@click.option(
    "--minutes",
    required=True,
    type=click.FloatRange(1, MINUTES_PER_DAY),
    help="How long the new case usually takes.",
)
@click.option(
    "--within",
    required=True,
    type=click.IntRange(0, MINUTES_PER_DAY),
    metavar="MIN",
    help="Minutes from now within which it should start.",
)
@click.option(
    "--specialty",
    default="",
    help="By default the surgeon's, or else any.",
)
@click.option(
    "--surgeon", default="", metavar="NAME", help="Who operates, if they have other cases."
)
@json_flag
@whole_input
def place(
    given: DayInput,
    plan: Path,
    now: int | None,
    minutes: float,
    within: int,
    specialty: str,
    surgeon: str,
    as_json: bool,
) -> None:
    """Find the best places for one more case. Nothing is changed."""
    record = _record_at(given, plan, now)
    now, before, notes = record.now or 0, day_in(record), record.present_notes
    chosen = checked_plan(before, record.present.plan)  # type: ignore[arg-type]
    own = [c for c in before.cases if surgeon.casefold() in map(str.casefold, c.surgeons)]
    specialty = specialty or (own[0].specialty if own else "")
    if surgeon and not own:
        notes.append(f"'{surgeon}' has no other case today, and is taken to be free.")
    cells = {"mean_min": number_text(minutes), "start_by": clock(now + within), "surgeon": surgeon}
    last = before.case_by_id[chosen.bookings[-1].case_id]  # its specialty has a place until late
    record, name = with_row(record, "cases", cells | {"specialty": specialty or last.specialty})
    day = day_in(record)
    case = day.case_by_id[name]
    if not specialty:
        day, case = _open_to_all(day, case)
        notes.append("No --specialty is given, so any room and person may take the case.")
    found = places(day, chosen, case, now)
    if not found:
        remedy = "Check the rooms' hours and blocks, and who is at work."
        raise InputError([Problem(f"No room and team can take '{case.specialty}' now.", remedy)])
    notes.append(COST_NOTE)
    if as_json:
        times = {"now": clock(now), "start_by": clock(now + within)}
        print_json({"options": list(map(_figures, found)), **times, "notes": notes})
        return
    for number, one in enumerate(found, start=1):
        click.echo(f"{number}. " + "\n   ".join(in_words(one, case, day.options.currency)))
    for note in notes:
        click.echo(note)


def _record_at(given: DayInput, name: Path, now: int | None) -> DayRecord:
    if now is None and given.now is None:
        raise InputError([Problem("The time of day is not known.", "Give it with --now HH:MM.")])
    plan = in_ids_of(given.day, given.other_plan(name))
    record = replace(given, record=given.as_record(), is_stored=True).at(now, plan)[0].as_record()
    return record if given.record else replace(record, is_replay=True)  # later times are ignored


def _open_to_all(day: Day, case: Case) -> tuple[Day, Case]:
    """With the case given a specialty that every room, block and person takes."""

    def widened(own: tuple[str, ...]) -> tuple[str, ...]:
        return own and (*own, UNSTATED)

    def opened(room: Room) -> Room:
        block = Block(
            specialty=UNSTATED, opens=room.opens, closes=room.closes + 1, is_exception=True
        )
        blocks = room.blocks and (*room.blocks, block)
        return replace(room, specialties=widened(room.specialties), blocks=blocks)

    new = replace(case, specialty=UNSTATED)
    cases = tuple(new if other is case else other for other in day.cases)
    staff = tuple(replace(p, specialties=widened(p.specialties)) for p in day.anesthesiologists)
    rooms = tuple(map(opened, day.rooms))
    return unchecked(day, cases=cases, rooms=rooms, anesthesiologists=staff), new


def _figures(found: Place) -> dict[str, Any]:
    booking = found.opening.booking
    return {
        "room": booking.room,
        "anesthesiologist": booking.anesthesiologist,
        "supervisor": booking.supervisor,
        "start": clock(found.start),
        "planned_start": clock(booking.start),
        "chance_in_time": found.chance_in_time,
        "added_cost": found.added_cost,
        "delayed": list(found.delayed),
        "opens_room": found.opens_room,
        "called_in": found.calls,
    }
