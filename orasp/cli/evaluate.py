"""`orasp evaluate`."""

import click

from orasp.cli.flags import day_input, json_flag, plan_flag
from orasp.cli.output import held_rows, post_rows, print_facts, print_json
from orasp.evaluation import simulation
from orasp.evaluation.shortfalls import staffing_notes
from orasp.model.day import Day
from orasp.model.held_time import HELD_FOR
from orasp.model.options import SETTINGS
from orasp.model.plan import Plan
from orasp.studies import hold_notes
from orasp.studies.promises import share_dearer
from orasp.studies.team_notes import POSTS, posted


@click.command()
@plan_flag
@click.option(
    "--setting",
    type=click.Choice(SETTINGS, case_sensitive=False),
    help="How durations are drawn. longer, shorter and wider are off by --mean-doubt and "
    "--spread-doubt.  [default: as planning assumes]",
)
@click.option(
    "--promised",
    type=click.FloatRange(0, 1e15, min_open=True),
    help="A promised cost, such as the objective: adds how often and how far it is passed.",
)
@json_flag
@day_input
def evaluate(
    day: Day, plan: Plan, setting: str | None, promised: float | None, as_json: bool
) -> None:
    """Simulate a plan on 10,000 fresh days."""
    evaluation = simulation.evaluate(day, plan, setting)
    figures = evaluation.summary()
    if promised:
        figures["mean_disappointment"] = float(evaluation.disappointment(promised).mean())
        figures["share_dearer_than_promised"] = share_dearer(evaluation, promised)
    notes = [*evaluation.notes, *staffing_notes(day, plan)]
    if as_json:
        rest = {"holds": held_rows(day, plan), "posts": post_rows(day, plan), "notes": notes}
        print_json({"setting": evaluation.setting, **figures, **rest})
        return
    facts = {
        name.replace("_", " ").capitalize(): f"{value:12,.2f}"
        for name, value in figures.items()
        if round(value, 2) or not any(word in name for word in ("surgeon", "urgent", "late"))
    }
    print_facts({"Setting": f"{evaluation.setting:>12}", **facts})
    if sign := day.options.currency:
        click.echo(f"Costs are in {sign}.")
    if held := hold_notes.held(day, plan):
        click.echo(f"{HELD_FOR}: {held}.")
    if posts := posted(day, plan):
        click.echo(f"{POSTS}: {posts}.")
    for note in (*hold_notes.urgent_waiting(evaluation), *notes):
        click.echo(note)
