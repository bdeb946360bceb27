"""Which column each heading is, and which table."""
