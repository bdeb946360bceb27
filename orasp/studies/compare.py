"""Solve a day with each of the four models and compare the plans on the same simulated days."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import pandas as pd

from orasp.evaluation.simulation import Evaluation
from orasp.model.arrays import Floats
from orasp.model.day import Day
from orasp.model.options import BASELINES, MODELS
from orasp.model.plan import Plan
from orasp.model.result import Result
from orasp.model.words import money, shown_excess
from orasp.runtime.progress import OnProgress, ShouldStop, Tally
from orasp.solving.solver import solve_after, takes_a_start, warm_up
from orasp.studies.batch import can_pair
from orasp.studies.finding import Finding
from orasp.studies.measures import NAMES, unplanned_note
from orasp.studies.offers import best_offer
from orasp.studies.promises import share_dearer
from orasp.studies.solved import Solved, solve_day

NEGLIGIBLE = 0.005  # a smaller share of a day's cost is no reason to choose another plan
LEADS = {"sp-cvar": "sp-e", "dro-cvar": "dro-e"}  # whose plan each model can begin from


def compare_models(
    day: Day,
    models: Sequence[str] = MODELS,
    setting: str | None = None,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> Finding:
    """Plan with each model, and play all plans through the same simulated days."""
    plans = solve_models(day, models, progress=progress, stop=stop)
    outcomes, cut_short = compare(plans, setting), any(plan.result.stopped for plan in plans)
    complete = len(plans) == len(models) and not cut_short
    table = measures_frame(outcomes).round(2)
    return Finding(table, conclusion(outcomes, day.options.currency), complete)


def solve_models(
    day: Day,
    models: Sequence[str] = MODELS,
    *,
    progress: OnProgress | None = None,
    stop: ShouldStop | None = None,
) -> tuple[Solved, ...]:
    """One plan a model. After a stop, the models not yet begun are left out."""
    warm_up(progress)
    days = [day.with_options(model=model) for model in models]
    tally = Tally(len(models), "plan", progress)

    found: dict[int, Solved] = {}

    def plan_in_turn(chain: list[int]) -> None:
        lead = None
        for k in chain:
            if not (k and stop and stop()):
                with tally.task(k) as report:
                    found[k] = lead = _solved(days[k], lead, report, stop)

    chains = _chains(days)
    paired = [chain for chain in chains if can_pair(days[chain[0]])]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(plan_in_turn, paired))
    for chain in (chain for chain in chains if chain not in paired):
        plan_in_turn(chain)
    plans = [found[k] for k in sorted(found)]
    offers = [plan.result.plan for plan in plans if plan.result.model in MODELS]
    return tuple(plan if stop and stop() else _offered(plan, offers) for plan in plans)


def _chains(days: list[Day]) -> list[list[int]]:
    """The days' numbers, in chains along which a plan is handed on."""
    models = [day.options.model for day in days]
    chains: dict[int, list[int]] = {}
    for k, day in enumerate(days):
        lead = LEADS.get(day.options.model, "")
        if lead in models[:k] and takes_a_start(day):
            chains[models.index(lead)].append(k)
        else:
            chains[k] = [k]
    return list(chains.values())


def _solved(
    day: Day, lead: Solved | None, progress: OnProgress | None, stop: ShouldStop | None
) -> Solved:
    if lead is None:
        return solve_day(day, progress=progress, stop=stop)
    solved = Solved(solve_after(day, lead.result.plan, progress=progress, stop=stop))
    solved.evaluation()
    return solved


def _offered(solved: Solved, offers: Sequence[Plan]) -> Solved:
    """A model takes another's plan if that is better by its own measure. Baselines keep theirs."""
    own = solved.result
    if own.model not in MODELS or (best := best_offer(own, offers)) is own:
        return solved
    bound = own.lower_bound and min(own.lower_bound, best.objective)
    taken = replace(
        best,
        seconds=own.seconds,
        stop_reason=own.stop_reason,
        lower_bound=bound,
        bound_statistical=own.bound_statistical,
        notes=own.notes,
    )
    solved = Solved(taken)
    solved.evaluation()  # here in the worker, not in the page's thread
    return solved


@dataclass(frozen=True, eq=False)
class Outcome:
    """How one model's plan fared in one setting."""

    result: Result
    evaluation: Evaluation

    @property
    def name(self) -> str:
        return NAMES[self.result.model]

    @property
    def disappointment(self) -> Floats:
        """By what percentage each day cost more than the model promised."""
        return 100 * self.evaluation.disappointment(self.result.objective)

    def measures(self) -> dict[str, float]:
        days = self.evaluation
        minutes = {part: float(time.mean()) for part, time in days.minutes.items()}
        surgeons = {
            "Surgeons' changes of room": days.surgeon_moves,
            "Surgeon idle time (min)": minutes["surgeon_idle"],
            "Surgeon overtime (min)": minutes["surgeon_overtime"],
        }
        return {
            "Rooms open": len(self.result.open_rooms),
            "People called in": len(self.result.called_in),
            "Expected cost": days.mean_cost,
            "Cost of a bad day": days.bad_day_cost,
            "Fixed cost": days.fixed_cost,
            "Expected operating cost": days.mean_operating_cost,
            "Cost the model promised": self.result.objective,
            "Days dearer than promised (%)": 100 * share_dearer(days, self.result.objective),
            "Mean disappointment (%)": float(self.disappointment.mean()),
            "Waiting (min)": minutes["waiting"],
            "Room overtime (min)": minutes["room_overtime"],
            "Anesthesiologist overtime (min)": minutes["anesthesiologist_overtime"],
            "Room idle time (min)": minutes["room_idle"],
            "Anesthesiologist idle time (min)": minutes["anesthesiologist_idle"],
            **(surgeons if self.result.day.surgeon_by_id else {}),
        }


def compare(plans: Sequence[Solved], setting: str | None = None) -> tuple[Outcome, ...]:
    """Play plans for one day through the same simulated days."""
    return tuple(Outcome(plan.result, plan.evaluation(setting)) for plan in plans)


def measures_frame(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """One row a measure and one column a model."""
    frame = pd.DataFrame({outcome.name: outcome.measures() for outcome in outcomes})
    return frame.rename_axis("Measure").reset_index()


def conclusion(outcomes: Sequence[Outcome], sign: str = "") -> str:
    """Which of the four models to choose, and what each simpler method would cost beside them."""
    main = [outcome for outcome in outcomes if outcome.result.model not in BASELINES] or outcomes
    best = min(main, key=lambda outcome: outcome.evaluation.mean_cost)
    sentences = [_choice(main, sign)]
    sentences += [_beside(outcome, best, sign) for outcome in outcomes if outcome not in main]
    text = " ".join(sentences[1:] if len(main) == 1 and sentences[1:] else sentences)
    return text + unplanned_note(outcome.result.day for outcome in outcomes)


def is_close(cost: float, other: float) -> bool:
    """Whether two costs differ by too little to choose between their plans."""
    return abs(shown_excess(cost, other)) <= NEGLIGIBLE * other


def _beside(simpler: Outcome, best: Outcome, sign: str) -> str:
    """A simpler method's average, and its bad day if that is what it gains."""
    own, other = simpler.evaluation, best.evaluation
    text = "Planning on averages" if simpler.result.model == "mean" else simpler.name
    if is_close(own.mean_cost, other.mean_cost):
        text += f" costs about the same as {best.name} on average"
    else:
        extra = shown_excess(own.mean_cost, other.mean_cost)
        text += f" costs {money(abs(extra), sign)} {'more' if extra >= 0 else 'less'} a day"
        text += f" than {best.name} ({extra / (other.mean_cost or 1):+.1%})"
    saving = shown_excess(other.bad_day_cost, own.bad_day_cost)
    if saving > NEGLIGIBLE * other.bad_day_cost:
        text += f", and saves {money(saving, sign)} on a bad day"
    return f"{text}."


def _choice(outcomes: Sequence[Outcome], sign: str) -> str:
    """Which plan is cheapest on average, and what the safest one costs and saves beside it."""
    if len(outcomes) == 1:
        return f"Only {outcomes[0].name} has a plan, so there is nothing to compare it with."
    cheapest = min(outcomes, key=lambda outcome: outcome.evaluation.mean_cost)
    safest = min(outcomes, key=lambda outcome: outcome.evaluation.bad_day_cost)
    cheap, safe = cheapest.evaluation, safest.evaluation
    premium = shown_excess(safe.mean_cost, cheap.mean_cost)
    saving = shown_excess(cheap.bad_day_cost, safe.bad_day_cost)
    if saving <= NEGLIGIBLE * cheap.bad_day_cost:
        first = next(  # of plans that tie, the least cautious model's
            outcome
            for outcome in outcomes
            if is_close(outcome.evaluation.mean_cost, cheap.mean_cost)
            and is_close(safe.bad_day_cost, outcome.evaluation.bad_day_cost)
        )
        days = first.evaluation
        rank = "it is the cheapest" if first is cheapest else "no plan is noticeably cheaper"
        return (
            f"Choose {first.name}: {rank} on average ({money(days.mean_cost, sign)}), "
            f"and no plan does noticeably better on a bad day ({money(days.bad_day_cost, sign)})."
        )
    if premium <= NEGLIGIBLE * cheap.mean_cost:
        return (
            f"Choose {safest.name}: on average it costs about the same as {cheapest.name}, "
            f"the cheapest, and on a bad day it saves {money(saving, sign)}."
        )
    return (
        f"{cheapest.name} is the cheapest on average ({money(cheap.mean_cost, sign)}). "
        f"Choose {safest.name} if saving {money(saving, sign)} on a bad day "
        f"is worth {money(premium, sign)} more on an average day."
    )
