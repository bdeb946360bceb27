"""The remembered department: the Department page, and its controls on the Day page."""
