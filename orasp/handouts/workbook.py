"""The plan as an Excel workbook. Its first sheet can be edited and read back."""

import pandas as pd

from orasp.evaluation.indicators import indicators
from orasp.files.schedule import schedule_frame
from orasp.files.writing import workbook_bytes
from orasp.handouts.assignments import assignment_list
from orasp.handouts.lists import case_list, post_list, room_measures
from orasp.handouts.notices import warnings
from orasp.model.day import Day
from orasp.model.plan import Plan
from orasp.studies.briefing import briefing


def plan_workbook(day: Day, plan: Plan, outdated: str = "") -> bytes:
    measured = indicators(day, plan)
    lines = dict.fromkeys([*warnings(day, plan, outdated), *briefing(day, plan, measured)])
    directed = any(booking.supervisor for booking in plan.rows)
    return workbook_bytes(
        {
            "Schedule": schedule_frame(day, plan),
            "By room": case_list(day, plan),
            "By anesthesiologist": case_list(day, plan, "anesthesiologist"),
            **({"By supervisor": case_list(day, plan, "supervisor")} if directed else {}),
            **({"Assignments": assignment_list(day, plan)} if day.has_teams else {}),
            **({"Posts": post_list(day, plan)} if day.post_by_id else {}),
            **({"By surgeon": case_list(day, plan, "surgeon")} if day.surgeon_by_id else {}),
            "Measures": room_measures(measured),
            "Briefing": pd.DataFrame({"Briefing": list(lines)}),
        }
    )
