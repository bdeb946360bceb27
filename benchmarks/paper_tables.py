"""Figures from the tables of Tsang, Shehadeh, Curtis, Hochman and Brentjens, all under cost 1."""

# Days 1 to 6. The paper gives SP-CVaR's count as a number only for days 1 to 4.
ROOMS = {
    "sp-e": (4, 5, 7, 10, 16, 22),
    "sp-cvar": (4, 7, 7, 10),
    "sequential": (4, 5, 7, 9, 12, 19),
}

# For each setting: SP-E, SP-CVaR, DRO-E and DRO-CVaR on day 2, then on day 6.
WAITING = {
    "I": (259, 91, 0, 0, 346, 181, 2, 0),
    "IIa": (250, 69, 0, 0, 248, 135, 0, 0),
    "IIb": (469, 176, 62, 69, 768, 464, 227, 200),
    "IIc": (567, 235, 123, 136, 1175, 769, 491, 439),
    "IIIa": (257, 74, 0, 0, 267, 142, 0, 0),
    "IIIb": (620, 247, 110, 121, 1093, 669, 381, 336),
    "IIIc": (1026, 487, 350, 376, 2347, 1614, 1219, 1113),
    "IV": (546, 258, 167, 186, 1472, 1027, 733, 670),
}
OVERTIME = {
    "I": (116, 41, 69, 69, 79, 77, 215, 147),
    "IIa": (115, 28, 71, 71, 35, 47, 225, 154),
    "IIb": (212, 91, 113, 110, 249, 213, 347, 271),
    "IIc": (256, 128, 141, 136, 433, 360, 458, 383),
    "IIIa": (118, 29, 70, 70, 41, 51, 221, 151),
    "IIIb": (280, 134, 140, 136, 412, 331, 437, 352),
    "IIIc": (480, 304, 290, 271, 1114, 893, 896, 805),
    "IV": (241, 144, 153, 144, 544, 469, 525, 461),
}

# Setting, measure and model: days 1 to 6.
SEQUENTIAL = {
    ("I", "mean_waiting_min", "sp-e"): (155, 280, 166, 423, 319, 367),
    ("I", "mean_waiting_min", "sequential"): (155, 279, 168, 582, 645, 911),
    ("I", "mean_room_overtime_min", "sp-e"): (91, 108, 95, 192, 75, 80),
    ("I", "mean_room_overtime_min", "sequential"): (91, 108, 96, 309, 301, 317),
    ("I", "mean_operating_cost", "sp-e"): (1429, 2018, 1506, 3330, 1815, 2028),
    ("I", "mean_operating_cost", "sequential"): (1427, 2010, 1514, 5042, 5172, 6216),
    ("IIIc", "mean_waiting_min", "sp-e"): (573, 1082, 749, 1713, 1700, 2296),
    ("IIIc", "mean_waiting_min", "sequential"): (562, 1080, 754, 2195, 2613, 3849),
    ("IIIc", "mean_room_overtime_min", "sp-e"): (324, 490, 396, 843, 794, 1104),
    ("IIIc", "mean_room_overtime_min", "sequential"): (321, 483, 409, 1077, 1252, 1737),
    ("IIIc", "mean_operating_cost", "sp-e"): (5146, 8554, 6454, 14184, 13684, 18781),
    ("IIIc", "mean_operating_cost", "sequential"): (5089, 8442, 6605, 18237, 21477, 30703),
}

# Seconds on day 1, with CPLEX: with the valid inequalities, and without.
SECONDS = {"sp-e": (1.53, 1.57), "dro-e": (8.92, 7.94)}
