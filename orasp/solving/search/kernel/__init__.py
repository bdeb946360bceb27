"""Compiled simulated annealing over a linked-list plan."""
