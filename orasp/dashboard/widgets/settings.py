"""Where a page's controls put the options that are chosen: in the day, or in a trial."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from orasp.dashboard.serving.workspace import Workspace
from orasp.model.day import Day
from orasp.record.day_record import DayRecord
from orasp.record.editing import with_options, without_options
from orasp.studies.solved import Solved

LABEL = "the change of costs or options"


@dataclass(frozen=True)
class Settings:
    """With a `trial`, which is a page's name, choices hold for that page until they are adopted."""

    workspace: Workspace
    trial: str = ""

    @property
    def tried(self) -> dict[str, Any]:
        """The options that differ from the day's. `None` is one that is no longer chosen."""
        return self.workspace.trials.get(self.trial, {})

    @property
    def record(self) -> DayRecord:
        record, tried = self.workspace.record, self.tried
        if not tried:
            return record
        inputs = record, dict(tried)
        return self.workspace.caches.value(
            f"trial {self.trial}", inputs, lambda: self.applied(record)
        )

    @property
    def day(self) -> Day:
        day = self.record.day or self.workspace.day
        assert day is not None
        return day

    def applied(self, record: DayRecord) -> DayRecord:
        chosen = {name: value for name, value in self.tried.items() if value is not None}
        return with_options(without_options(record, *self.tried), **chosen)

    def choose(self, **options: Any) -> None:
        if not self.trial:
            self.workspace.edit(LABEL, lambda record: with_options(record, **options))
            return
        own = vars(self.workspace.record.listed.options)
        tried = (self.tried | options).items()
        self.workspace.trials[self.trial] = {k: v for k, v in tried if v is None or v != own[k]}

    def unchoose(self, *names: str) -> None:
        """Let these options follow the day's settings, or else the preset, again."""
        if not self.trial:
            self.workspace.edit(LABEL, lambda record: without_options(record, *names))
            return
        kept = {name: value for name, value in self.tried.items() if name not in names}
        dropped = dict.fromkeys(self.workspace.record.options.keys() & names)
        self.workspace.trials[self.trial] = kept | dropped

    def adopt(self, solved: Solved, **options: Any) -> None:
        """Use a plan, with the options of the trial and these."""
        self.workspace.adopt(solved, lambda record: with_options(self.applied(record), **options))
        self.end_trial()

    def end_trial(self) -> None:
        self.workspace.trials.pop(self.trial, None)


def trial_notice(settings: Settings) -> None:
    place = st.container()
    if settings.tried:
        with place.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                ":material/science: **This is a trial.** The day keeps its own costs and options "
                "until you use a plan from this page.",
                width="stretch",
            )
            st.button("Back to the day's own", "end_trial", on_click=settings.end_trial)
