"""Durations: drawing scenarios for planning and for simulation."""
