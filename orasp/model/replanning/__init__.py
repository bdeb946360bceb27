"""What a new plan keeps: of the booking, of an earlier plan, and of a day that has begun."""
