"""The one record of a day: what its files said, what users did, what happened, and its plan."""
