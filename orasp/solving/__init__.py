"""From a day to a plan: the models, the search, the MILP and the bounds."""
