"""The command line: one file a command."""

import sys

# OR-Tools brings pandas, and sqlite-utils would load it for nothing: a third of each start.
if "pandas" not in sys.modules:
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        import sqlite_utils  # noqa: F401
    finally:
        del sys.modules["pandas"]
