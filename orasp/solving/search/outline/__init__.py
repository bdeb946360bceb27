"""Outlines: which rooms open, who is called and which cases share a room, priced in closed form."""
