"""Plan a day of surgery under uncertain durations.

    day = orasp.read_day("tomorrow.xlsx")
    result = orasp.solve(day, model="sp-cvar")
    orasp.evaluate(result.day, result.plan).mean_cost

The names in `__all__` are the public interface. Everything in the submodules may change.
"""

from orasp.evaluation.simulation import Evaluation, evaluate
from orasp.files.examples import example_day
from orasp.files.meaning.log import read_history
from orasp.files.reading import read_day
from orasp.files.schedule import read_plan, write_plan
from orasp.model.day import Day
from orasp.model.errors import InputError
from orasp.model.options import Options
from orasp.model.plan import Booking, Plan
from orasp.model.records import Anesthesiologist, Case, Room
from orasp.model.result import Result
from orasp.runtime.progress import Progress
from orasp.solving.solver import solve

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
