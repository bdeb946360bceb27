"""Plan a day of surgery under uncertain durations."""
