"""Lower bounds on what any plan can cost."""
