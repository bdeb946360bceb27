"""Filling the coming weeks' sessions from a waiting list. It is a layer above the day's solver."""
