"""The dashboard's entry point. It opens the Plan page."""

from orasp.dashboard.widgets.page import go_to, set_up

go_to("plan", set_up("plan"))
