"""The second step of reading: from cells to tables under our own column names."""
