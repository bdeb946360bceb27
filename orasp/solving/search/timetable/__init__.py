"""Plan the day on which every case runs long, where a worst case over ranges is decided."""
