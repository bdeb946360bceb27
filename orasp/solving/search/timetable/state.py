"""The memory of a timetable.

Each *lane*, a room or a person, has a *row* of cases in order. While rooms are planned, cases have
nobody in particular. They draw on *pools*, whose load is counted in bins of a few minutes: all the
staff, those who may do a certain case, a kind of equipment, or a surgeon who helps other surgeons.
"""

from typing import Any

import numpy as np

from orasp.solving.search.outline.state import MAX_CASES, MAX_LOAD, MAX_ROOMS, MAX_SLOTS

MAX_LANES, MAX_POOLS, BINS = MAX_ROOMS + MAX_SLOTS, 63, 192
FIRM = np.float32(3)  # the weight of a missing surgeon or unit, for whom nobody can step in

CASE = np.dtype(
    [
        ("claims", "i8"),  # a bit for each pool that it draws on
        ("length", "f4"),
        ("shortfall", "f4"),  # by which it ends sooner on other days, idling its surgeon
        ("haste", "f4"),  # by which the next of its list is planned sooner, for that reason
        ("run_fee", "f4"),  # for each run of cases that its list is cut into
        ("begin", "f4"),
        ("staffed_from", "f4"),
        ("saved", "f4", 2),  # those two times before the move
        ("list", "u4"),
        ("rank", "u4"),
        ("room_turn", "u4"),  # 0 for none
        ("list_turn", "u4"),
        ("lane", "u4", 2),  # its room and its person
        ("num_choices", "u4", 2),
    ],
    align=True,
)

LIST = np.dtype(
    [
        ("cost", "f4"),
        ("trial", "f4"),
        ("gap_rate", "f4"),
        ("late_rate", "f4"),
        ("deadline", "f4"),
        ("first", "u4"),  # from where to where its cases are among the `members`
        ("last", "u4"),
        ("touched", "u4"),
    ]
)

LANE = np.dtype([(name, "f4") for name in ("start", "end", "turnover", "late_rate", "fee")])

# A case begins `delay` minutes after it could.
PLACE = np.dtype([("case", "u4"), ("delay", "f4")])
ROW = np.dtype([("cost", "f4"), ("count", "u4"), ("places", PLACE, MAX_LOAD)])

POOL = np.dtype([(name, "f4") for name in ("cost", "trial", "late_rate", "lag", "weight")])
LOAD, TRIAL_LOAD, ARRIVED, ON_SHIFT = range(4)  # a pool's rows of `bins`

TIMETABLE = np.dtype(
    [
        ("bins", "f4", (MAX_POOLS, 4, BINS)),
        ("numbers", "f4", (1, BINS)),  # of the bins
        ("cases", CASE, MAX_CASES),
        ("lists", LIST, MAX_CASES),
        ("lanes", LANE, MAX_LANES),
        ("rows", ROW, MAX_LANES),
        ("trials", ROW, 2),
        ("pools", POOL, MAX_POOLS),
        ("windows", "f4", (MAX_ROOMS, MAX_CASES, 2)),
        ("allowed", "u1", (MAX_LANES, MAX_CASES)),
        ("choices", "u2", (2, MAX_CASES, MAX_SLOTS)),
        ("members", "u2", MAX_CASES),
        ("moved", "u2", MAX_CASES),  # the cases whose times the move changes
        ("random", "u8"),
        ("claimed", "i8"),  # the pools that they draw on
        ("num_moved", "i8"),
        ("num_cases", "i8"),
        ("num_rooms", "i8"),
        ("num_lanes", "i8"),
        ("total", "f8"),
        ("origin", "f4"),  # where the first bin begins
        ("bin_minutes", "f4"),
        ("clash_rate", "f4"),  # for a minute in which somebody or something is missing
        ("overlap_rate", "f4"),  # the same, once each case has its person
        ("order_fee", "f4"),
        ("handover_fee", "f4"),
        ("margin", "f4"),  # allowed for gains that the rooms alone do not show
    ],
    align=True,
)
Timetable = Any  # a TIMETABLE record
Row = Any
