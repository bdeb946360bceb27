"""The Waiting list page."""
