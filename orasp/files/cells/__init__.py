"""The first step of reading: from bytes to cells."""
