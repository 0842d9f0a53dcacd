"""Project files, import and export. Internal; see `app.api`."""
