"""First plans: greedy, from the room-assignment surrogate, and with care teams relaxed."""
