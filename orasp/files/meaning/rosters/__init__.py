"""Who works when, from rosters as departments keep them."""

TABLE, NAME = "anesthesiologists", "anesthesiologist_id"
