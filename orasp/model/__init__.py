"""A day, its options and its plans, as frozen records that check themselves."""
