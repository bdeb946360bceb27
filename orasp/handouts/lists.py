"""The tables that the sheet, the workbook and the dashboard share."""

import pandas as pd

from orasp.evaluation.indicators import Indicators
from orasp.files.schedule import schedule_frame
from orasp.model.day import Day
from orasp.model.plan import Plan

HEADINGS = {
    "room": "Room",
    "start": "Start",
    "expected_end": "Expected end",
    "case_id": "Case",
    "procedure": "Procedure",
    "specialty": "Specialty",
    "surgeon": "Surgeon",
    "anesthesiologist": "Anesthesiologist",
}
MEASURES = {
    "raw_utilisation": "Raw utilisation (%)",
    "adjusted_utilisation": "Adjusted utilisation (%)",
    "under_utilised_min": "Under-utilised (min)",
    "over_utilised_min": "Over-utilised (min)",
    "on_time_starts": "On-time starts (%)",
    "chance_of_overtime": "Chance of overtime (%)",
}


def case_list(day: Day, plan: Plan, by: str = "room") -> pd.DataFrame:
    """The schedule by `room` or `anesthesiologist`, without columns that are blank throughout."""
    frame = schedule_frame(day, plan)
    frame["procedure"] = [day.case_by_id[name].procedure for name in frame["case_id"]]
    names = day.room_by_id if by == "room" else day.anesthesiologist_by_id
    places = {name: place for place, name in enumerate(names)}
    frame = frame.sort_values(by, key=lambda column: column.map(places), kind="stable")
    filled = [name for name in dict.fromkeys([by, *HEADINGS]) if frame[name].astype(bool).any()]
    return frame[filled].rename(columns=HEADINGS)


def room_measures(measured: Indicators) -> pd.DataFrame:
    """Each open room, then all together, in whole minutes and percent."""
    together = pd.DataFrame([{"room": "All rooms", **measured.totals()}])
    table = pd.concat([measured.rooms, together], ignore_index=True)
    columns = {
        title: (table[name] * (100 if "%" in title else 1)).round().astype("Int64")
        for name, title in MEASURES.items()
    }
    return pd.DataFrame({"Room": table["room"], **columns})
