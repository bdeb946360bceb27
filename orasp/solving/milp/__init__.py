"""The exact methods of the paper, in Pyomo on HiGHS. `method.solve_milp` is the way in."""
