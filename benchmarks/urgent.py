"""`python -m benchmarks.urgent [DAY]`: what it costs, and takes, to plan for urgent cases."""

import time
from dataclasses import replace

import click
import pandas as pd

import orasp
from benchmarks.days import find
from benchmarks.synthetic import repeated


def _timed(day: orasp.Day) -> tuple[orasp.Plan, float]:
    began = time.process_time()
    return orasp.solve(day).plan, time.process_time() - began


@click.command()
@click.argument("name", metavar="DAY", default="urgent")
def main(name: str) -> None:
    given, rows = find(name), {}
    orasp.solve(given)  # compiles
    for times in (1, 10):
        urgent = tuple(replace(kind, per_day=times * kind.per_day) for kind in given.stated_urgent)
        day = replace(repeated(given, times), urgent=urgent)
        cases = tuple(replace(case, cancel_chance=0) for case in day.cases)
        blind = replace(day.with_options(urgent_per_day=0), cases=cases, urgent=())
        for label, planned in (("without", blind), ("with", day)):
            plan, seconds = _timed(planned)
            found = orasp.evaluate(day, plan).summary()
            names = ("mean_cost", "mean_urgent_waiting_min", "mean_room_overtime_min")
            rows[len(day.cases), label] = {"cpu": seconds} | {name: found[name] for name in names}
    print(pd.DataFrame(rows).T.round(1).to_string())


if __name__ == "__main__":
    main()
