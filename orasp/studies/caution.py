"""Does caution pay? The models' plans when the estimates are right, and when they are off."""

from collections.abc import Sequence

import pandas as pd

from orasp.model.words import money, shown_excess
from orasp.studies.compare import NEGLIGIBLE
from orasp.studies.measures import MODEL_NAMES
from orasp.studies.promises import ESTIMATES_OFF
from orasp.studies.solved import Solved


def caution_table(plans: Sequence[Solved]) -> pd.DataFrame:
    """For each of the four models, the mean and the bad day: as estimated, and if that is off."""
    rows = {
        plan.result.model: {
            "mean": plan.evaluation().mean_cost,
            "bad_day": plan.evaluation().bad_day_cost,
            "mean_if_off": plan.evaluation(ESTIMATES_OFF).mean_cost,
            "bad_day_if_off": plan.evaluation(ESTIMATES_OFF).bad_day_cost,
        }
        for plan in plans
        if plan.result.model in MODEL_NAMES
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def caution_verdict(table: pd.DataFrame, doubts: str, sign: str = "") -> str:
    """What other plans save on the everyday one, the table's first, if cases do as `doubts` say."""
    everyday = table.iloc[0]
    name, savings, premiums = MODEL_NAMES[table.index[0]], [], {}
    for column, day in (("mean_if_off", "an average day"), ("bad_day_if_off", "a bad day")):
        best = str(table[column].idxmin())
        saving = shown_excess(everyday[column], table[column][best])
        if saving > NEGLIGIBLE * everyday[column]:
            who = "" if MODEL_NAMES[best] in premiums else f"{MODEL_NAMES[best]} saves "
            savings.append(f"{who}{money(saving, sign)} on {day}")
            premiums[MODEL_NAMES[best]] = shown_excess(table["mean"][best], everyday["mean"])
    if not savings:
        return f"Caution buys little today: even if cases {doubts}, no plan clearly beats {name}."
    prices = " and ".join(
        f"{model} costs {money(abs(extra), sign)} {'more' if extra >= 0 else 'less'}"
        if abs(extra) > NEGLIGIBLE * everyday["mean"]
        else f"{model} costs about the same"
        for model, extra in premiums.items()
    )
    return (
        f"If cases {doubts}, {' and '.join(savings)}, against {name}. "
        f"If the estimates are right, {prices} on an average day."
    )
