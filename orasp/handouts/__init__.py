"""The plan as something to hand out: a printed sheet or a workbook."""
