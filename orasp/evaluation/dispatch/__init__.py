"""Days with urgent cases and cancellations, which no fixed network describes."""
