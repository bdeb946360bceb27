"""Today's stored day, for a wall screen or a phone. It leads to no other page."""

from orasp.dashboard.sections.wall import screen

screen.show()
