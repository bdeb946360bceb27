"""What the MILP cannot state, and therefore declines."""

from collections.abc import Iterator

from orasp.model.errors import Problem
from orasp.model.instance import Instance


def beyond_the_milp(instance: Instance) -> Iterator[Problem]:
    needs = instance.needs
    for rule, applies in (
        ("first and last cases, or a fixed order", instance.has_order_rules),
        ("blocks", instance.has_blocks),
        ("equipment that can be short", len(needs) > needs.num_surgeons),
        ("the cost of surgeons' idle time", needs.gap_rate.any()),
        ("the cost of surgeons' moves", needs.move_cost.any()),
        ("surgeons' overtime", needs.overtime_rate.any()),
    ):
        if applies:
            yield Problem(f"The method milp cannot plan {rule}.", "Use the method auto or prove.")
