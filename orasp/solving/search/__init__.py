"""The search that makes the plans."""
