"""A sheet as a person sees it: what is hidden, merged, or written once for many rows."""
