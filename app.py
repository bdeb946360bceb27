"""The dashboard's entry point. It opens the Plan page."""

from orasp.dashboard.widgets.page import open_first_page

open_first_page()
