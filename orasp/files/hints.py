"""What the workbook tells whoever fills it in."""

# The columns to fill in first. The headings of the others are grey.
MAIN_COLUMNS = {
    "cases": ("case_id", "specialty", "procedure", "surgeon", "mean_min"),
    "rooms": ("room_id", "specialties", "opens", "closes", "turnover_min"),
    "anesthesiologists": ("anesthesiologist_id", "specialties", "duty", "shift_start", "shift_end"),
}
CHOICES = {
    "position": ["first", "last"],
    "anesthesia": ["none", "physician"],
    "duty": ["regular", "on-call"],
    "role": ["physician", "nurse", "resident"],
    "independent": ["yes", "no"],
}
HINTS = {
    ("cases", "surgeon"): "For several surgeons, write A / B.",
    ("cases", "mean_min"): "How many minutes the case usually takes.",
    ("cases", "position"): "Optional: first or last in its room.",
    ("cases", "list_order"): "Optional: 1, 2, 3 fixes the order of a surgeon's cases.",
    ("cases", "equipment"): "Optional: what it needs from the equipment sheet, such as C-arm.",
    ("cases", "anesthesia"): "Optional: none, if the case needs no anesthesiologist.",
    ("cases", "supervisor"): "Care teams only: the physician who is booked to direct the case.",
    ("cases", "pin_supervisor"): "Care teams only: the physician who must direct the case.",
    ("cases", "recovery_min"): "Optional: the patient's minutes in recovery.",
    ("rooms", "zone"): "Care teams only: a physician directs rooms of one zone, such as a floor.",
    ("anesthesiologists", "role"): "Care teams only: physician, nurse (CRNA, CAA) or resident.",
    ("anesthesiologists", "max_rooms"): "Rooms that a physician may direct at once. Blank is 4.",
    ("anesthesiologists", "independent"): "Yes for a nurse who needs no direction.",
    ("anesthesiologists", "leave_order"): "Optional: 1 goes home first, then 2, and so on.",
    ("surgeons", "surgeon"): "Optional: only surgeons who arrive late or must leave.",
    ("surgeons", "starts"): "No case is planned before this time, such as 12:30.",
    ("surgeons", "ends"): "Work after this time is overtime.",
    ("equipment", "equipment_id"): "Optional: only equipment that cases may have to wait for.",
    ("equipment", "units"): "How many there are.",
    ("equipment", "turnover_min"): "Minutes until the next case can have it.",
    ("blocks", "room_id"): "Optional: only rooms whose day is divided, with a row for each block.",
    ("blocks", "opens"): "The specialty's cases start at or after this time.",
    ("blocks", "closes"): "The specialty's cases start before this time.",
}
