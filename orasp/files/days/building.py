"""From tables of text to a `Day`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from orasp.files.days.estimates import Estimates
from orasp.files.days.nights import with_nights
from orasp.files.days.records import cases_of, record_fields
from orasp.files.days.rules import (
    equipment_of,
    posts_of,
    rooms_with_blocks,
    surgeons_of,
    unlisted_equipment,
    urgent_of,
    with_post_hours,
    with_single_kinds,
)
from orasp.files.days.settings import SETTING_NAMES, build_options
from orasp.files.days.spelling import near_misses, unified
from orasp.files.days.unplanned import with_unplanned
from orasp.files.meaning.findings import Findings
from orasp.files.meaning.headings.vocabulary import key
from orasp.files.meaning.remarks import Routine
from orasp.files.meaning.tables import RECENT_COLUMNS, DayTables
from orasp.model.checks.capacity import capacity_warnings
from orasp.model.day import Day, unchecked
from orasp.model.errors import InputError, Problem
from orasp.model.options import Options
from orasp.model.records import ANY_SPECIALTY, Anesthesiologist, Room

_ONE_SPELLING = "If so, spell it one way in every table."


@dataclass(frozen=True)
class ParsedDay:
    """A day's records before they are checked, with the cells that could not be read."""

    day: Day
    problems: tuple[Problem, ...]
    offers: tuple[str, ...]  # questions on specialties that are spelt nearly alike

    def checked(self, adapt: Callable[[Day], Day] = replace) -> Day:
        """The day as `adapt` makes it, which must check it as `replace` does.

        Raises one `InputError` that lists both unreadable cells and reasons why no plan can exist.
        """
        problems = list(self.problems)
        try:
            day = replace(self.day) if problems else adapt(self.day)
        except InputError as error:
            problems += error.problems
        if problems:
            raise InputError([*problems, *(Problem(text, _ONE_SPELLING) for text in self.offers)])
        return unchecked(day, warnings=(*day.warnings, *self.advice(day)))

    def advice(self, day: Day) -> list[str]:
        unmet = [
            f"No room and team can take urgent cases of '{kind.specialty or ANY_SPECIALTY}', "
            "so the plan and its forecasts leave them out."
            for kind in day.stated_urgent
            if kind.per_day and kind not in day.expected_urgent
        ]
        offers = (f"{offer} {_ONE_SPELLING}" for offer in self.offers)
        return [*offers, *dict.fromkeys(unmet), *capacity_warnings(day)]


def build_day(tables: DayTables, **options: Any) -> Day:
    """The day in these tables. Keyword arguments override its settings table."""
    return parse_day(tables, options).checked()


def parse_day(
    tables: DayTables, options: Mapping[str, Any], estimates: Estimates | None = None
) -> ParsedDay:
    """`estimates` are those that the tables' log has given before. New ones are added to it."""
    tables, spellings = unified(with_single_kinds(tables))
    tables, nights = with_nights(tables)
    findings = Findings(warnings=[*tables.assumed.values(), *tables.warnings, *spellings, *nights])
    usual = Options(durations="history") if tables.fit else Options()
    chosen = build_options(tables.rows("settings"), usual, options, findings)
    cases = cases_of(tables, findings, estimates)
    rooms = tuple(Room(**row) for row in record_fields(tables, "rooms", findings))
    posts = posts_of(tables, findings)
    staff = tuple(
        Anesthesiologist(**_recent(tables, row) | with_post_hours(row, posts))
        for row in record_fields(tables, "anesthesiologists", findings)
    )
    rooms = rooms_with_blocks(rooms, tables, findings)
    surgeons, equipment = surgeons_of(tables, cases, findings), equipment_of(tables, findings)
    findings.warnings += unlisted_equipment(cases, equipment)
    if tables.fit:
        findings.warnings += [
            Routine(f"Case log: {tables.fit.history.summary()}"),
            *tables.fit.history.warnings,
        ]
    elif chosen.durations == "history":
        remedy = "Give one (--history), or choose other durations."
        findings.problems.append(Problem("There is no case log to resample.", remedy))
    offers = [f"Is the specialty '{old}' the same as '{new}'?" for old, new in near_misses(tables)]
    dates = tables.dates()
    day = unchecked(
        cases=cases,
        rooms=rooms,
        anesthesiologists=staff,
        surgeons=surgeons,
        equipment=equipment,
        urgent=urgent_of(tables, rooms, findings),
        posts=posts,
        options=chosen,
        date=min(dates) if len(dates) == 1 else None,
        warnings=tuple(findings.warnings),
        assumed=tuple(tables.assumed),
    )
    settings = (key(cells["name"]) for _, cells in tables.rows("settings") if cells["value"])
    day = with_unplanned(day, tables.fit, {*options, *(SETTING_NAMES.get(k, k) for k in settings)})
    return ParsedDay(day, tuple(findings.problems), tuple(offers))


def _recent(tables: DayTables, person: Mapping[str, Any]) -> dict[str, Any]:
    figures = tables.recent.get(person["anesthesiologist_id"].casefold(), ())
    return dict(zip(RECENT_COLUMNS, figures, strict=False))
