"""`python -m orasp`."""

from orasp.cli import main

main()
