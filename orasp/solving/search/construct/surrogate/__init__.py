"""The room-assignment surrogate, which chooses the rooms to open and the people to call.

It prices a room from the set of its cases in closed form, with no sample and no start times. It
does not see equipment, clashes between surgeons' cases, or people who move between rooms, so
annealing whole plans decides among its best assignments.
"""
