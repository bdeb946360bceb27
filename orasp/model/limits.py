"""How large a day may be."""

from orasp.model.clock import MINUTES_PER_DAY

MAX_CASES = 2_000
MAX_ROOMS = 1_000
MAX_ANESTHESIOLOGISTS = 1_000
MAX_MINUTES = 2 * MINUTES_PER_DAY
