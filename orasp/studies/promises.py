"""What a cautious plan promises, on what condition, and how often simulated days pass it."""

from orasp.evaluation.simulation import Evaluation
from orasp.model.options import DOUBTS, Options
from orasp.model.result import Result
from orasp.model.words import money, percent

PROMISES = {"dro-e": "an average cost", "dro-cvar": "a bad day's cost"}
ESTIMATES_OFF = "longer-wider"


def doubt_words(options: Options, setting: str = ESTIMATES_OFF) -> str:
    """What cases do in one of the `DOUBTS`, as in "run 5% longer and vary 25% more"."""
    longer, wider = DOUBTS[setting]
    length = f"run {_doubt(options.mean_doubt)} {'longer' if longer > 0 else 'shorter'}"
    spread = f"vary {_doubt(options.spread_doubt)} more"
    return " and ".join([length] * abs(longer) + [spread] * wider)


def share_dearer(days: Evaluation, promised: float) -> float:
    """The share of the days that cost more than was promised."""
    return float((days.disappointment(promised) > 1e-11).mean())


def promise(result: Result, days: Evaluation, sign: str = "") -> str:
    """A DRO plan's promise, and how it fares on `days` that are drawn as planning assumes."""
    text = f"This plan promises {PROMISES[result.model]} of at most {money(result.objective, sign)}"
    passed = f"{percent(share_dearer(days, result.objective))} of simulated days"
    options = result.day.options
    # The kind of objective, not the day, tells the set: a saved plan may predate the choice.
    if result.objective_kind == "sampled":
        return (
            f"{text}, even if cases run up to {_doubt(options.mean_doubt)} longer or shorter "
            f"and vary up to {_doubt(options.spread_doubt)} more than estimated. "
            f"If the estimates are right, {passed} cost more than that."
        )
    as_listed = ", and no case is added or cancelled" * result.day.expects_unplanned
    return (
        f"{text}, which holds only while every case stays between its shortest and longest "
        f"duration{as_listed}. In fact {passed} cost more than that."
    )


def _doubt(fraction: float) -> str:
    return f"{100 * fraction:.3g}%"
