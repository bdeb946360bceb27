"""What the rows of case lists, logs and block schedules mean."""
