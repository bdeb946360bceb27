"""Whether a day can be planned, whether it can go well, and whether a plan keeps its rules."""
