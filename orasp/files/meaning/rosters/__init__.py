"""Who works when, from rosters as departments keep them."""
