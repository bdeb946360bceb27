"""The orasp command, with two workers on any machine and metrics that are never stale."""

import runpy
from unittest.mock import patch

if __name__ == "__main__":
    ttl = "streamlit.web.server.starlette.starlette_routes._METRICS_EXPENSIVE_STATS_TTL_SECONDS"
    with patch("orasp.runtime.pool.usual_workers", return_value=2), patch(ttl, 0):
        runpy.run_module("orasp", run_name="__main__")
