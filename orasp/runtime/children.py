"""What a child interpreter needs in order to import the same orasp as this one."""

import os
import sys


def child_environment() -> dict[str, str]:
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
