"""The solving process: for each job it sends every standing, and then None for "done"."""

from orasp.runtime.children import Channel
from orasp.solving.milp.budgeted import solve_budgeted
from orasp.solving.milp.job import Job, Ledger
from orasp.solving.milp.robust import solve_robust
from orasp.solving.milp.sampled import solve_sampled


def solve_job(job: Job, ledger: Ledger) -> None:
    if job.instance.day.options.family == "ro":
        solve_budgeted(job, ledger)
    elif job.scenarios is None:
        solve_robust(job, ledger)
    else:
        solve_sampled(job, job.scenarios, ledger)


def serve(channel: Channel) -> None:
    while True:
        solve_job(channel.receive(), Ledger(channel.send))
        channel.send(None)
