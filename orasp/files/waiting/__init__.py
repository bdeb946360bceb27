"""A waiting list and its sessions from files, and the bookings back to files."""
