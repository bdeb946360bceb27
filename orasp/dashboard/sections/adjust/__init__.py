"""The Adjust page."""
