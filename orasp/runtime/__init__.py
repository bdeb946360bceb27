"""Child processes, HiGHS, compiling and progress. Nothing here knows of surgery."""
