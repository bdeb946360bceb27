"""Questions that are answered by solving and simulating a day, often several times."""
