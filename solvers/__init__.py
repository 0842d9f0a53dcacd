"""The kinds of problem: their tables, scorers and methods. Internal; see `app.api`."""
