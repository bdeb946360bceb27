"""Questions that take several plans to answer.

Each public function returns a `Finding`, and takes `progress` and `stop` as `orasp.solve` does.
All but `compare_models` and `staffing_ratios` take any `concurrent.futures` executor, which leaves
the result as it is.
"""

from orasp.studies.compare import compare_models
from orasp.studies.finding import Finding
from orasp.studies.monte_carlo import sample_size
from orasp.studies.past_days import backtest
from orasp.studies.ratios import staffing_ratios
from orasp.studies.sensitivity import sweep
from orasp.studies.volume import case_volume
from orasp.studies.worth import resource_worth

__all__ = [
    "Finding",
    "backtest",
    "case_volume",
    "compare_models",
    "resource_worth",
    "sample_size",
    "staffing_ratios",
    "sweep",
]
