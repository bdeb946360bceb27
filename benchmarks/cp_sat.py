"""The model that a user would write instead: CP-SAT on mean durations.

A script for an interpreter that has OR-Tools. It reads a day as JSON, and prints each case's real
start, planned start, room and person.
"""

import json
import sys
from typing import Any

from ortools.sat.python import cp_model

HORIZON = 2 * 24 * 60
SCALE = 60  # makes the rates of a minute whole


def main(day: dict[str, Any]) -> list[list[int]]:
    model = cp_model.CpModel()
    lengths = [round(mean) for mean in day["mean"]]
    begins = [model.new_int_var(0, HORIZON, "") for _ in lengths]
    windows = zip(day["earliest"], day["latest"], strict=True)
    starts = [model.new_int_var(int(first), int(last), "") for first, last in windows]
    costs = []
    for begin, start, rate in zip(begins, starts, day["waiting_rate"], strict=True):
        model.add(begin >= start)
        costs.append(round(SCALE * rate) * (begin - start))
    picks = [_assign(model, day, kind, begins, starts, costs) for kind in ("rooms", "staff")]
    for surgeon in set(day["surgeon"]) - {-1}:
        cases = [case for case, own in enumerate(day["surgeon"]) if own == surgeon]
        spans = [model.new_fixed_size_interval_var(begins[k], lengths[k], "") for k in cases]
        model.add_no_overlap(spans)
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = day["seconds"], 8
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    return [
        [solver.value(begins[case]), solver.value(starts[case])]
        + [next(k for k, pick in kind[case].items() if solver.value(pick)) for kind in picks]
        for case in range(len(lengths))
    ]


def _assign(
    model: Any, day: dict, kind: str, begins: list, starts: list, costs: list
) -> list[dict]:
    """Give each case one room, or one person, and add their fixed and overtime costs."""
    lanes, lengths = day[kind], [round(mean) for mean in day["mean"]]
    picks = [
        {lane: model.new_bool_var("") for lane, allowed in enumerate(row) if allowed}
        for row in lanes["allowed"]
    ]
    for options in picks:
        model.add_exactly_one(options.values())
    for lane, (first, last) in enumerate(zip(lanes["start"], lanes["end"], strict=True)):
        used, overtime = model.new_bool_var(""), model.new_int_var(0, HORIZON, "")
        spans, pause = [], round(lanes["turnover"][lane])
        for case, length in enumerate(lengths):
            if (pick := picks[case].get(lane)) is not None:
                span = model.new_optional_fixed_size_interval_var
                spans.append(span(begins[case], length + pause, pick, ""))
                model.add_implication(pick, used)
                latest = int(last) if kind == "rooms" else HORIZON
                model.add_linear_constraint(starts[case], int(first), latest).only_enforce_if(pick)
                model.add(overtime >= begins[case] + length - int(last)).only_enforce_if(pick)
        model.add_no_overlap(spans)
        costs.append(round(SCALE * lanes["fixed_cost"][lane] * lanes["optional"][lane]) * used)
        costs.append(round(SCALE * lanes["overtime_rate"][lane]) * overtime)
    return picks


if __name__ == "__main__":
    print(json.dumps(main(json.load(sys.stdin))))
