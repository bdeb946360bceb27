"""The solving process: for each job it sends every incumbent, and then None for "done"."""

import pkgutil

from orasp.runtime.children import Channel
from orasp.solving.milp.job import Job, Ledger


def solve_job(job: Job, ledger: Ledger) -> None:
    pkgutil.resolve_name(job.formulation.algorithm)(job, ledger)


def serve(channel: Channel) -> None:
    while True:
        solve_job(channel.receive(), Ledger(channel.send))
        channel.send(None)
