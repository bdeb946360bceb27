"""The memory that the annealer works on.

Nodes 0 to n - 1 are cases. Then come the *lanes*, and last `nobody`. A lane is the head of a
circular list of its cases, sorted by `key`, which is about the time at which a case begins.
Since all lanes sort by the same key, no move can make a cycle.

`links[column, node]` holds those lists. The first columns are for the room and the person, and
a case has a further column for each other lane that it holds. Spare columns lead to `nobody`.
With care teams, a last column lists all the cases that each physician does or directs.
"""

from typing import Any

import numpy as np

from orasp.model.limits import MAX_ANESTHESIOLOGISTS, MAX_CASES, MAX_ROOMS


def arguments(*values: int) -> list[int]:
    """Constants to pass as arguments. numba would compile a function anew for each plain one."""
    return list(np.array(values))


ROOM, PERSON, OTHERS = arguments(0, 1, 2)  # columns; OTHERS is the first of the rest
SUPERVISOR = OTHERS  # the third of a case's `choices`
ALONE, PHYSICIAN, NURSE, RESIDENT = range(4)  # roles; from NURSE on they are directed
RANK, ROOM_TURN, LIST_TURN = arguments(0, 1, 2)  # a case's `turns`
TOUCHED, QUEUE, ACCOUNTS, FIRST, SECOND = arguments(*range(5))  # the rows of `lists`

# What is added to the expected cost: nothing, or a measure of each account's scenario costs.
MEAN, MOMENTS, WORST, TAIL = range(4)
PATTERN_DEPTH = 6  # WORST tries every pattern of low and high along chains up to this long

RISK_PER_BURDEN = 3.0  # about how much more a delay counts on a bad day
NEW_SUPERVISOR = 0.4  # of the fee for a new person in a room
LATE_OPENING = 2.0  # of that fee, for each hour that a list opens late: more than waiting can save
OPENING_GRACE = 30.0  # minutes by which a list may open late without a fee, as for inductions
IMPOSSIBLE = 1e12  # the cost of breaking a rule

# Whether a case's start follows from its slack, or is kept as it is once, or for good.
FREE, HELD_ONCE, HELD = range(3)

NODE = np.dtype(
    [
        ("key", "f8"),
        ("next_key", "f8"),  # the key to take if the move is accepted
        ("cost", "f8"),  # the expected cost that is charged to this case
        ("burden", "f8"),  # its part that is waiting or overtime
        ("fees", "f8"),  # its part that does not depend on durations
        ("least_change", "f8"),  # the least change in its cost that the move can bring
        ("slack", "f4"),  # start minus the mean time of readiness, in units of `spread`
        ("spread", "f4"),
        ("start", "f4"),
        ("latest_end", "f4"),
        ("mean_end", "f4"),
        ("delay", "f4"),  # of a case that leads a list, so that its surgeon waits less later on
        ("lean", "f4"),  # minutes towards an earlier or later block than its readiness suggests
        ("release", "f4"),  # when the supervisor last began a directed case, up to this one
        ("limit", "i4"),  # how many cases a physician may direct at once; 0 if they direct none
        ("hold", "i8"),
        ("row", "i8"),  # the sample's row with this case's ends
        ("depth", "i8"),  # the most cases that come before it on any path
        ("account", "i8"),  # the first case of the chain that delays it most
        ("touched", "?"),
        ("dirty", "?"),
        ("queued", "?"),
        ("leads", "?"),
    ],
    align=True,
)

LINK = np.dtype([("lane", "i8"), ("prev", "i8"), ("next", "i8")], align=True)

# What no move changes. For a case, `start` and `end` are its window; for a lane, its hours.
FACT = np.dtype(
    [
        ("start", "f4"),
        ("end", "f4"),
        ("length", "f4"),  # a case's typical duration, or a lane's turnover
        ("longest", "f4"),
        ("spread", "f4"),
        ("base", "f4"),  # a duration is base + scale * a value from the sample
        ("scale", "f4"),
        ("delay_rate", "f4"),  # of a case's waiting, or a lane's overtime
        ("idle_rate", "f4"),  # of a lane; for a case, a rebate on each of its minutes
        ("start_by", "f4"),
        ("late_rate", "f4"),  # of each minute that a case really starts after that
        ("opening_cost", "f4"),
        ("penalty", "f4"),  # on each case, to keep it out of a lane that should stay unused
        ("change_cost", "f4"),  # for leaving the old lanes or the old start
        ("old_start", "f4"),
        ("gap_rate", "f4"),
        ("move_cost", "f4"),
        ("overlap", "f4"),
        ("mean", "f4"),  # a case's, as the day states it
        ("staffed_until", "f4", 2),  # the end of the last shift that could do it, and direct it
        ("units", "i4"),
        ("turns", "i4", 3),  # of a case, which never fall along a lane; 0 for none
        ("role", "i4"),
        ("limit", "i4"),
        ("zone", "i4"),
        ("kind", "i4"),  # of a case, which picks its blocks
        ("blocks", "i4", 2),  # of a room: from where to where they are listed
        ("old_lane", "i8", 3),
        ("num_choices", "i8", 3),
        ("list_column", "i8"),  # where the case has its first surgeon
        ("has_begun", "?"),
        ("binds_zone", "?"),
        ("must_leave", "?"),
        ("is_nobody", "?"),  # the stand-in of a case that needs no anesthesiologist
    ],
    align=True,
)

# A case that the one being priced waits for, and for how long after its end.
WAIT = np.dtype([("case", "u4"), ("row", "u4"), ("lag", "f4")], align=True)

# When cases of a kind may be planned to start in a room.
WINDOW = np.dtype([("kind", "i4"), ("first", "f4"), ("last", "f4")], align=True)

# Two measures an account, which add up over the day: see `risk.py`.
ACCOUNT = np.dtype([("measures", "f8", 2), ("trial", "f8", 2), ("touched", "?")], align=True)

MAX_LANES = max(MAX_ROOMS, MAX_ANESTHESIOLOGISTS + MAX_CASES)  # with a stand-in for each case
MAX_CHOSEN = MAX_CASES + MAX_ROOMS + MAX_LANES  # cases, rooms and people
MAX_NODES = MAX_CHOSEN + 3 * MAX_CASES + 1
MAX_COLUMNS = 64
MAX_WINDOWS = 100 * MAX_ROOMS

# One record, so that kernels pass one pointer around. Pages that are never used take no memory.
GRAPH = np.dtype(
    [
        ("random", "u8"),
        ("total", "f8"),
        ("risk_weights", "f8", 2),
        ("measures", "f8", 2),  # summed over the accounts
        ("risk_cost", "f8"),
        ("trial_risk_cost", "f8"),
        ("tail", "f8"),  # 1 - gamma
        ("threshold", "f8"),  # where the tail last began
        ("nudge_share", "f8"),
        ("list_share", "f8"),  # of moves that take whole lists
        ("margin", "f8"),  # allowed for gains that the screening of a move cannot see
        (
            "screen_limit",
            "f8",
        ),  # in temperatures: how much dearer an exchange may look and still be tried
        ("temperature", "f8"),
        ("step", "f4"),
        ("merge_weight", "f4"),  # how far delays from different lanes add up
        ("tie_fee", "f4"),
        ("induction", "f4"),
        ("resident_limit", "i4"),
        ("handover_fee", "f4"),  # in tie fees
        ("after_shift_fee", "f4"),
        ("overstay_fee", "f4"),
        ("new_team_fee", "f4"),
        ("opens_on_time", "i8"),
        ("risk", "i8"),
        ("keeps_rooms", "i8"),  # whether every case stays in its room
        ("anchored", "i8"),  # whether changes to an old plan cost anything
        ("ordered", "i8"),  # whether any case has a turn
        ("split_blocks", "i8"),  # whether any room has several blocks for one case
        ("num_cases", "i8"),
        ("num_scenarios", "i8"),
        ("num_columns", "i8"),
        ("team", "i8"),  # the column of the teams, which is `num_columns` without them
        ("nobody", "i8"),
        ("num_waits", "i8"),
        ("num_touched", "i8"),
        ("num_queued", "i8"),
        ("num_accounts", "i8"),
        ("waits", WAIT, 3 * MAX_COLUMNS),
        ("windows", WINDOW, MAX_WINDOWS),
        ("nodes", NODE, MAX_NODES),
        ("saved", NODE, MAX_NODES),  # as they were before the move
        ("facts", FACT, MAX_NODES),
        ("accounts", ACCOUNT, MAX_CASES),
        ("lists", "i8", (5, MAX_NODES)),
        ("links", LINK, (MAX_COLUMNS, MAX_NODES)),
        ("saved_links", LINK, (MAX_COLUMNS, MAX_NODES)),
        (
            "choices",
            "i2",
            (3, MAX_LANES, MAX_CASES),
        ),  # the rooms, people and supervisors for a case
        ("allowed", "u1", (MAX_CHOSEN, MAX_CASES)),
        ("may_direct", "u1", (MAX_CHOSEN, MAX_CASES)),
    ],
    align=True,
)
Graph = Any  # a GRAPH record

# The sample is a float32 matrix with a column for each scenario, and copies of no weight to fill
# the last pack. Its rows come in blocks: one shared, then one for each case.
# Ends and costs have two rows, so a rejected move needs no copy.
BLOCK = 8
ZEROS, READY, WEIGHTS, SPARE = 0, 1, 2, 4  # the shared block; READY and SPARE are scratch
COSTS, DRAWS, SUM, TRIAL_SUM = 2, 4, 5, 6  # offsets within a case's block; ends are at 0
Sample = Any
