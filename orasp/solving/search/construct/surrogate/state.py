"""The memory that the surrogate works on.

Each open room has a *load*: its cases, the person who opens it and the person who closes it.
Further slots hold the people who have no room. A *float* is nobody in particular: a room that has
one borrows people from other rooms.
"""

from typing import Any

import numpy as np

from orasp.runtime.packs import WIDTH

MAX_CASES, MAX_ROOMS, MAX_SLOTS, MAX_LOAD = 256, 96, 192, 54
LEVELS = WIDTH  # prices of a minute in a room

CASE = np.dtype(
    [
        ("length", "f4"),
        ("run_fee", "f4"),  # for each room that the case's list is spread over
        ("gap_rate", "f4"),
        ("deadline", "f4"),  # when its surgeon's hours end
        ("late_rate", "f4"),
        ("list", "u4"),
        ("room", "u4"),
        ("num_choices", "u4"),
    ]
)

ROOM = np.dtype([("turnover", "f4"), ("fee", "f4"), ("idle_rate", "f4"), ("optional", "u4")])

# Cases are kept in rising order, which is the order in which they are taken to run.
LOAD = np.dtype(
    [
        ("cost", "f4"),
        ("count", "u4"),
        ("opener", "u4"),
        ("closer", "u4"),
        ("is_open", "u4"),
        ("cases", "u2", MAX_LOAD),
    ]
)

TABLES = np.dtype(
    [
        ("levels", "f4", LEVELS),
        ("adds", "f4", (MAX_CASES, 2, LEVELS)),  # by whether the case ends its surgeon's run
        ("bases", "f4", (MAX_ROOMS, MAX_SLOTS, LEVELS)),  # by closer
        ("starts", "f4", (MAX_ROOMS, MAX_SLOTS)),  # by opener
        ("windows", "f4", (MAX_ROOMS, MAX_CASES, 2)),
        ("unfit", "f4", (MAX_SLOTS, MAX_CASES)),  # a case's minutes, if the person may not do it
        ("person_fees", "f4", MAX_SLOTS),
        ("allowed", "u1", (MAX_ROOMS, MAX_CASES)),
        ("choices", "u1", (MAX_CASES, MAX_ROOMS)),
        ("cases", CASE, MAX_CASES),
        ("rooms", ROOM, MAX_ROOMS),
        ("loads", LOAD, MAX_SLOTS),
        ("trials", LOAD, 2),
        ("random", "u8"),
        ("num_cases", "i8"),
        ("num_slots", "i8"),
        ("lost_minutes", "f4"),  # of each room, because people are fewer than rooms
        ("waiting_rate", "f4"),
        ("unfit_rate", "f4"),
        ("handover_fee", "f4"),
        ("list_share", "f4"),  # of moves that take whole lists
    ],
    align=True,
)
Tables = Any  # a TABLES record
Load = Any
