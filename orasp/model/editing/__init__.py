"""Changes to a plan by hand, and how two plans differ."""
