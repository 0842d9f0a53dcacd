"""The window and the command line. Only `app.api` is public."""
