"""Plan a day of surgery under uncertain durations.

    day = orasp.read_day("tomorrow.xlsx")
    result = orasp.solve(day, model="sp-cvar")
    orasp.evaluate(result.day, result.plan).mean_cost

The names in `__all__` are the public interface. Everything in the submodules may change.
"""

from orasp.day import Day
from orasp.errors import InputError
from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.files.examples import example_day
from orasp.files.log import read_history
from orasp.files.reading import read_day
from orasp.files.schedule import read_plan, write_plan
from orasp.options import Options
from orasp.plan import Booking, Plan
from orasp.progress import Progress
from orasp.records import Anesthesiologist, Case, Room
from orasp.result import Result
from orasp.solver import solve

__all__ = [
    "Anesthesiologist",
    "Booking",
    "Case",
    "Day",
    "Evaluation",
    "InputError",
    "Options",
    "Plan",
    "Progress",
    "Result",
    "Room",
    "evaluate",
    "example_day",
    "read_day",
    "read_history",
    "read_plan",
    "solve",
    "write_plan",
]
