"""The plan as something to hand out: a printed sheet, a workbook or calendars."""
