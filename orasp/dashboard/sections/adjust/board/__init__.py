"""The board on which cases, lists and people are dragged."""
