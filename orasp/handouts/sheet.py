"""The day sheet: one self-contained HTML page, made to be printed."""

from importlib.resources import files
from typing import Any

from jinja2 import Environment

from orasp.evaluation.indicators import indicators
from orasp.handouts.lists import HEADINGS, case_list
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.model.records import working_hours
from orasp.studies.briefing import briefing


def day_sheet(day: Day, plan: Plan, title: str = "") -> bytes:
    template = files("orasp.handouts").joinpath("sheet.html").read_text("utf-8")
    hours = {room.room_id: working_hours(room) for room in day.rooms}
    shifts = {
        name: "called in" if p.on_call else working_hours(p)
        for name, p in day.anesthesiologist_by_id.items()
    }
    working = {booking.anesthesiologist for booking in plan.bookings}
    free = [
        n
        for n, p in day.anesthesiologist_by_id.items()
        if p.available and not p.on_call and n not in working
    ]
    page = (
        Environment(autoescape=True, trim_blocks=True)
        .from_string(template)
        .render(
            title=title,
            briefing=briefing(day, plan, indicators(day, plan)),
            parts=[_part(day, plan, "room", hours), _part(day, plan, "anesthesiologist", shifts)],
            free=free,
        )
    )
    return page.encode()


def _part(day: Day, plan: Plan, by: str, hours: dict[str, str]) -> dict[str, Any]:
    table = case_list(day, plan, by)
    lanes = [
        {"name": name, "hours": hours[str(name)], "rows": rows.iloc[:, 1:].to_numpy().tolist()}
        for name, rows in table.groupby(HEADINGS[by], sort=False)
    ]
    return {"by": by, "columns": list(table.columns[1:]), "lanes": lanes}
