"""The controls for the model, the cost weights and the finer options."""

from typing import Any, NamedTuple

import streamlit as st

from orasp.dashboard.model_names import BASELINE_AIMS, MODEL_AIMS, model_label
from orasp.dashboard.serving.workspace import Workspace
from orasp.dashboard.text import in_currency, plain
from orasp.dashboard.widgets import caution
from orasp.dashboard.widgets.basics import bound, remembered
from orasp.dashboard.widgets.settings import Settings
from orasp.model.day import Day
from orasp.model.options import (
    COST_PRESETS,
    DURATIONS,
    MAX_COST,
    MAX_CURRENCY,
    PRESETS,
    RANGES,
    Options,
)
from orasp.studies.measures import MODEL_NAMES
from orasp.studies.promises import PROMISES

MODEL_ADVICE = {
    "sp-e": "Choose it for everyday planning, when you trust your duration estimates.",
    "sp-cvar": "Choose it when you would pay a little more each day to soften the worst days.",
    "dro-e": "Choose it for the lowest average cost should your duration estimates be off.",
    "dro-cvar": "Choose it to soften the worst days even if your duration estimates are off.",
}
RANGE_ADVICE = MODEL_ADVICE | {
    "dro-e": "Choose it when you know little more than each case's average and range.",
    "dro-cvar": "Choose it to guard against a day when cases reach the top of their ranges.",
}
ON_RANGES = {"ro", "ro-rath", "ldr-e", "ldr-cvar"}  # whatever the DRO models guard against
PRACTICES = {
    "practice": "Keep surgeons' lists together",
    "paper": "Leave it unpriced, as in the paper",
}
PRACTICE_HELP = (
    "The first puts a price on a surgeon's waiting and on each change of room. "
    "In the paper both are free, so a plan may scatter a list. A rate that you set yourself stays. "
    "The paper's choice also starts the two cautious models on its ranges."
)
PRESET_NAMES = {1: "Idle time is free", 2: "Idle rooms cost", 3: "Idle rooms and staff cost"}
DURATION_NAMES = {
    "lognormal": "A case can run past its range",
    "clipped": "A case stays within its range (as in the paper)",
    "history": "Drawn from your case log",
}
TEAM_MINUTES = {
    "induction_min": (
        "A supervisor's minutes at an induction",
        "The cases that one physician directs start at least this far apart.",
    ),
    "emergence_min": (
        "A supervisor's minutes at an emergence",
        "It counts towards clashes, and delays nothing.",
    ),
}


class Weight(NamedTuple):
    label: str
    top: float


WEIGHTS = {
    "waiting_cost": Weight("A patient waiting, per hour", 1000),
    "room_overtime_cost": Weight("Room overtime, per hour", 2000),
    "anesthesiologist_overtime_cost": Weight("Anesthesiologist overtime, per hour", 1000),
    "room_fixed_cost": Weight("Opening a room", 5000),
    "room_idle_cost": Weight("An idle room, per hour", 1000),
    "anesthesiologist_idle_cost": Weight("An idle anesthesiologist, per hour", 1000),
    "call_cost": Weight("Calling someone in", 5000),
}
SURGEON_WEIGHTS = {
    "surgeon_idle_cost": Weight("A surgeon between cases, per hour", 1000),
    "surgeon_move_cost": Weight("A surgeon changing rooms", 2000),
    "surgeon_overtime_cost": Weight("Surgeon overtime, per hour", 2000),
}
LATE_WEIGHTS = {"late_cost": Weight("An urgent case past due, per hour", 5000)}


def weights(day: Day) -> dict[str, Weight]:
    """The costs that can arise on this day."""
    return WEIGHTS | {name: SURGEON_WEIGHTS[name] for name in _surgeon_costs(day)} | _late(day)


def _late(day: Day) -> dict[str, Weight]:
    is_due = day.expected_urgent or any(case.start_by is not None for case in day.cases)
    return LATE_WEIGHTS if is_due else {}


def _surgeon_costs(day: Day) -> list[str]:
    """Only a surgeon who is due to finish at some time has overtime."""
    surgeons = day.surgeon_by_id.values()
    has_ends = any(surgeon.ends is not None for surgeon in surgeons)
    return [n for n in SURGEON_WEIGHTS if surgeons and (has_ends or n != "surgeon_overtime_cost")]


def model(settings: Settings, day: Day) -> None:
    advice = RANGE_ADVICE if day.ambiguity == "range" else MODEL_ADVICE
    chosen = st.radio(
        "**Model**",
        list(dict.fromkeys([*MODEL_AIMS, day.options.model])),
        format_func=model_label,
        horizontal=True,
        help="\n\n".join(f"**{model_label(name)}.** {advice[name]}" for name in MODEL_AIMS),
        **_option(settings, "model", day.options.model),
    )
    st.caption(advice.get(chosen, "A simpler method, for comparison."))
    if chosen in PROMISES:
        caution.choice(settings, day)


def models(workspace: Workspace, key: str, default: int) -> tuple[str, ...]:
    """A choice of one or more of the four models; at first, the first `default` of them."""
    chosen = st.pills(
        "Models",
        list(MODEL_NAMES),
        selection_mode="multi",
        format_func=model_label,
        **remembered(workspace, key, list(MODEL_NAMES)[:default]),
    )
    return tuple(name for name in MODEL_NAMES if name in chosen) or ("sp-e",)


def baselines(settings: Settings, day: Day) -> tuple[str, ...]:
    """The simpler methods to compare with, folded away."""
    options = day.options
    with st.expander("Add simpler methods", icon=":material/add:"):
        chosen = st.pills(
            "What would these cost instead?",
            list(BASELINE_AIMS),
            selection_mode="multi",
            format_func=model_label,
            **remembered(settings.workspace, "baselines", []),
        )
        if {"ro", "ro-rath"} & set(chosen):
            store = bound(
                "budget", round(100 * options.budget), lambda p: settings.choose(budget=p / 100)
            )
            st.slider(
                "Cases that may run long at once (RO)", 0, 100, format="%d%%", width=400, **store
            )
        if ON_RANGES & set(chosen) and day.ambiguity != "range":
            with st.container(width=400):
                caution.widening(settings, options, "simpler")
                caution.blank_ranges(settings, options, "simpler")
    return tuple(name for name in BASELINE_AIMS if name in chosen)


def main_weights(settings: Settings, day: Day) -> None:
    """Sliders for waiting, overtime and surgeons, with the other costs one click away."""
    names, options = list(WEIGHTS), day.options
    _weights(settings, options, [*names[:3], *_surgeon_costs(day), *_late(day)])
    with st.expander("Idle time, fixed costs and bad days"):
        _weights(settings, options, names[3:])
        _bad_days(settings, options)


def costs(settings: Settings, day: Day) -> None:
    """The cost weights and, behind them, the options that few people need."""
    with st.expander("Costs and options", icon=":material/tune:"):
        rates, finer = st.tabs(["Costs", "More options"])
        with rates:
            sign = _option(settings, "currency", day.options.currency)
            hint = "Such as $ or EUR"
            st.text_input("Currency", max_chars=MAX_CURRENCY, placeholder=hint, width=160, **sign)
            if day.surgeon_by_id:
                _practice(settings, day.options)
                _weights(settings, day.options, _surgeon_costs(day))
            _presets(settings, day.options)
            _weights(settings, day.options, [*WEIGHTS, *_late(day)])
            st.caption("A cost in a table's row overrides these.")
        with finer:
            _finer_options(settings, day.options)
            _preferences(settings, day.options)
            if day.has_teams:
                _team_options(settings, day.options)
            if any(person.role == "resident" for person in day.anesthesiologists):
                _resident_limit(settings, day.options)


def _option(settings: Settings, name: str, value: Any) -> dict[str, Any]:
    return bound(name, value, lambda new: settings.choose(**{name: new}))


def _practice(settings: Settings, options: Options) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.segmented_control(
            "Surgeons' time",
            list(PRACTICES),
            format_func=PRACTICES.__getitem__,
            required=True,
            help=PRACTICE_HELP,
            **bound("practice", options.preset, lambda new: settings.choose(preset=new)),
        )
        if own := PRESETS[options.preset].keys() & settings.record.options.keys():
            st.button(
                "Back to its usual rates",
                "usual_rates",
                type="tertiary",
                icon=":material/undo:",
                on_click=settings.unchoose,
                args=tuple(own),
            )


def _preset(number: int) -> dict[str, float]:
    return {name: getattr(Options(), name) for name in WEIGHTS} | COST_PRESETS[number]


def _presets(settings: Settings, options: Options) -> None:
    def apply(number: int | None) -> None:
        if number is not None:
            settings.choose(**_preset(number))

    current = {name: getattr(options, name) for name in WEIGHTS}
    matching = next((number for number in COST_PRESETS if _preset(number) == current), None)
    st.pills(
        "The paper's costs for rooms and anesthesiologists",
        list(COST_PRESETS),
        format_func=lambda number: f"Cost {number}: {PRESET_NAMES[number].lower()}",
        **bound("preset", matching, apply),
    )


def _weights(settings: Settings, options: Options, names: list[str]) -> None:
    columns = [column for _ in names[::3] for column in st.columns(3, gap="large")]
    for column, name in zip(columns, names, strict=False):
        weight, value = (
            (WEIGHTS | SURGEON_WEIGHTS | LATE_WEIGHTS)[name],
            float(getattr(options, name)),
        )
        top = float(weight.top)
        while top <= value and top < MAX_COST:  # the scale grows for whoever reaches its end
            top = min(2 * top, MAX_COST)
        column.slider(
            in_currency(weight.label, plain(options.currency)),
            0.0,
            top,
            step=10.0,
            format="%g",
            **_option(settings, name, value),
        )


def _finer_options(settings: Settings, options: Options) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        _bad_days(settings, options)
        if options.model in ON_RANGES:
            caution.widening(settings, options, "options")
        if options.model in ON_RANGES or options.durations == "clipped":
            caution.blank_ranges(settings, options, "options")
    with right:
        st.selectbox(
            "Planned starts fall on",
            sorted({1, 5, 10, 15, 30, options.start_step}),
            format_func=lambda step: "Any minute" if step == 1 else f"Every {step} minutes",
            **_option(settings, "start_step", options.start_step),
        )
        st.selectbox(
            "Durations",
            [name for name in DURATIONS if name != "history" or settings.record.fit],
            format_func=DURATION_NAMES.__getitem__,
            **_option(settings, "durations", options.durations),
        )


def _preferences(settings: Settings, options: Options) -> None:
    def store(is_on: bool) -> None:
        settings.choose(preferences="on" if is_on else "off")

    st.toggle(
        "Follow what staff expect",
        help="One team a room, lists that open on time, and no case after a shift while somebody "
        "else could take it. The plan may then cost a little more.",
        **bound("preferences", options.has_preferences, store),
    )


def _team_options(settings: Settings, options: Options) -> None:
    for column, (name, (label, hint)) in zip(
        st.columns(2, gap="large"), TEAM_MINUTES.items(), strict=True
    ):
        store = _option(settings, name, float(getattr(options, name)))
        column.number_input(
            label, 0.0, float(RANGES[name][1]), step=1.0, format="%g", help=hint, **store
        )


def _resident_limit(settings: Settings, options: Options) -> None:
    lowest, highest = map(int, RANGES["resident_limit"])
    st.number_input(
        "Most rooms at once for a physician with a resident",
        lowest,
        highest,
        help="It holds for that physician's whole day, and never raises their own limit.",
        width=400,
        **_option(settings, "resident_limit", options.resident_limit),
    )


def _bad_days(settings: Settings, options: Options) -> None:
    bad_days = round(100 * (1 - options.gamma), 1)
    st.slider(
        "Bad days are the costliest",
        min(1.0, bad_days),
        max(50.0, bad_days),
        step=1.0,
        format="%g%%",
        help="The share of days that count as bad, in the figures and for the models (1 - gamma).",
        **bound("gamma", bad_days, lambda new: _choose_bad_days(settings, new)),
    )


def _choose_bad_days(settings: Settings, percent: float) -> None:
    settings.choose(gamma=min(round(1 - percent / 100, 4), RANGES["gamma"][1]))
