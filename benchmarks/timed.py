"""Solve days with whichever orasp is first on the path. It uses released names alone.

Each line of standard input is a job in JSON, and gets a line of results.
"""

import json
import sys
import time
from pathlib import Path

import orasp


def main() -> None:
    orasp.solve(orasp.example_day("paper-01"))  # compiles
    for line in sys.stdin:
        job = json.loads(line)
        name = job.pop("day")
        day = orasp.read_day(name) if Path(name).exists() else orasp.example_day(name)
        began = time.process_time()
        result = orasp.solve(day, **job)
        figures = {"objective": result.objective, "seconds": result.seconds, "gap": result.gap}
        print(json.dumps(figures | {"cpu": time.process_time() - began}), flush=True)


if __name__ == "__main__":
    main()
