"""The wall board: today, for those who may only watch."""
