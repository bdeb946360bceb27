"""The controls for what the two cautious models guard against: wrong estimates, or ranges."""

import streamlit as st

from orasp.dashboard.widgets.basics import bound
from orasp.dashboard.widgets.settings import Settings
from orasp.durations.doubts_from_log import suggested_doubts
from orasp.model.day import Day
from orasp.model.options import RANGES, Options

DOUBT_SLIDERS = {
    "mean_doubt": (
        "The whole day may run longer or shorter by",
        "At 5%, cases that you put at 100 minutes may all average 105, or all 95.",
    ),
    "spread_doubt": (
        "Cases may vary more than estimated by",
        "At 25%, a case that you put at 100 minutes, give or take 20, may be give or take 25.",
    ),
}
RANGES_HELP = (
    "As in the paper: trust only each case's average and its shortest and longest duration, and "
    "guard against the worst that these allow. A case that runs past its range breaks the promise."
)


def choice(settings: Settings, day: Day) -> None:
    """One row: how far off the estimates may be, or else how wide the ranges are."""
    by_range = day.ambiguity == "range"
    question, first, second = st.columns(3, gap="medium")
    with question:
        st.markdown(
            "**How wide are the cases' ranges?**"
            if by_range
            else "**How far off may your estimates be?**"
        )
        store = bound("by_range", by_range, lambda on: _guard(settings, on))
        st.toggle("Use shortest-to-longest ranges instead", help=RANGES_HELP, wrap=True, **store)
    if by_range:
        with first:
            widening(settings, day.options, "beside")
        with second:
            blank_ranges(settings, day.options, "beside")
        return
    for column, name in zip((first, second), DOUBT_SLIDERS, strict=True):
        with column:
            _doubt(settings, day.options, name)
    _suggestion(settings, day.options)


def _suggestion(settings: Settings, options: Options) -> None:
    """The doubts that the case log bears out, if it is long enough to tell."""
    fit = settings.record.fit
    if not fit or not (doubts := suggested_doubts(fit.history)):
        return
    mean, spread = doubts
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Your case log suggests **{mean:.0%}** and **{spread:.0%}**: enough to cover how far "
            "its earlier cases misjudged its later ones.",
            width="content",
        )
        if doubts != (options.mean_doubt, options.spread_doubt):
            st.button(
                "Use these figures",
                "use_doubts",
                on_click=lambda: settings.choose(mean_doubt=mean, spread_doubt=spread),
            )


def _guard(settings: Settings, by_range: bool) -> None:
    """Going back to the day's own set leaves no choice behind, so its plan is current again."""
    wanted = "range" if by_range else "estimates"
    settings.unchoose("ambiguity")
    if settings.day.ambiguity != wanted:
        settings.choose(ambiguity=wanted)


def _doubt(settings: Settings, options: Options, name: str) -> None:
    label, hint = DOUBT_SLIDERS[name]
    percent = round(100 * getattr(options, name))
    store = bound(name, percent, lambda new: settings.choose(**{name: new / 100}))
    st.slider(label, 0, round(100 * RANGES[name][1]), format="%d%%", help=hint, **store)


def widening(settings: Settings, options: Options, place: str) -> None:
    st.slider(
        "Widen every case's range by",
        0,
        round(100 * RANGES["support_widening"][1]),
        step=5,
        format="%d%%",
        help="Lowers each shortest and raises each longest duration, for the models that use them.",
        **bound(
            f"support_widening_{place}",
            round(100 * options.support_widening),
            lambda percent: settings.choose(support_widening=percent / 100),
        ),
    )


def blank_ranges(settings: Settings, options: Options, place: str) -> None:
    percentile = float(options.support_percentile)
    st.select_slider(
        "A range left blank covers",
        sorted({40.0, 30.0, 20.0, 10.0, 5.0, 2.5, 1.0, 0.5, percentile}, reverse=True),
        format_func=lambda tail: f"{100 - 2 * tail:g}%",
        help="The share of a case's likely durations between its shortest and longest, "
        "where the tables give neither.",
        **bound(
            f"support_percentile_{place}",
            percentile,
            lambda tail: settings.choose(support_percentile=tail),
        ),
    )
