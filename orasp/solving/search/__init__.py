"""Simulated annealing of whole plans. Begin with `search.py`; the effort is in `params.py`."""
