"""What is remembered from one day to the next. `store.Department` is the way in."""
