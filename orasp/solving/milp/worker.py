"""The solving process: it reads pickled jobs, and writes each standing and then None for "done".

It ends as soon as its input closes, so it cannot outlive the process that started it.
"""

import os
import pickle
import sys
import threading
from queue import SimpleQueue

from orasp.solving.milp.budgeted import solve_budgeted
from orasp.solving.milp.job import Job, Ledger, Standing
from orasp.solving.milp.robust import solve_robust
from orasp.solving.milp.sampled import solve_sampled


def solve_job(job: Job, ledger: Ledger) -> None:
    if job.instance.day.options.family == "ro":
        solve_budgeted(job, ledger)
    elif job.scenarios is None:
        solve_robust(job, ledger)
    else:
        solve_sampled(job, job.scenarios, ledger)


def _listen(jobs: SimpleQueue[Job]) -> None:
    with os.fdopen(os.dup(sys.stdin.fileno()), "rb") as source:
        try:
            while True:
                jobs.put(pickle.load(source))
        finally:
            os._exit(0)


def main() -> None:
    jobs: SimpleQueue[Job] = SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # whatever a library prints stays out of it

    def send(standing: Standing | None) -> None:
        try:
            pickle.dump(standing, channel)
            channel.flush()
        except BrokenPipeError:
            os._exit(0)

    while True:
        solve_job(jobs.get(), Ledger(send))
        send(None)


if __name__ == "__main__":
    main()
