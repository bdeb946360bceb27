"""Plotly figures, drawn from plain results."""
