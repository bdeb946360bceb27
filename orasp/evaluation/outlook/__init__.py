"""How a planned day is likely to go for the people who staff it. None of it changes a cost."""
