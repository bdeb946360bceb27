"""The server, its login, each user's workspace, and the processes that calculate."""
