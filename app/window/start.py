"""Starting the window, or saying why it cannot start."""

from pathlib import Path

from app.window.requirements import check_display, missing_library


def start(project: Path | None) -> None:
    check_display()
    try:
        from app.window.application import run
    except ImportError as error:
        raise missing_library(error) from error
    run(project)
