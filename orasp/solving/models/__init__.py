"""One file a model, which says how it is priced, searched, bounded and written as a MILP."""

from orasp.model.day import Day
from orasp.solving.models.base import Model
from orasp.solving.models.dro import Dro
from orasp.solving.models.estimates import DoubtedMean, DoubtedTail
from orasp.solving.models.ldr import LinearRules
from orasp.solving.models.mean import Mean
from orasp.solving.models.ro import Budgeted, Rath
from orasp.solving.models.sequential import Sequential
from orasp.solving.models.sp_cvar import SpCvar
from orasp.solving.models.sp_e import SpE

HOMES: dict[str, type[Model]] = {
    "sp-e": SpE,
    "sp-cvar": SpCvar,
    "dro-e": Dro,
    "dro-cvar": Dro,
    "mean": Mean,
    "sequential": Sequential,
    "ro": Budgeted,
    "ro-rath": Rath,
    "ldr-e": LinearRules,
    "ldr-cvar": LinearRules,
}
IN_DOUBT: dict[str, type[Model]] = {"dro-e": DoubtedMean, "dro-cvar": DoubtedTail}


def model_of(day: Day) -> Model:
    homes = HOMES | IN_DOUBT if day.ambiguity == "estimates" else HOMES
    return homes[day.options.model](day.options)
