"""The third step of reading: from tables to a `Day`."""
