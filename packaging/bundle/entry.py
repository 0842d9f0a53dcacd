"""The bundle's program. It also stands in for `python -P -m`, as solvers start processes so."""

import runpy
import sys

if sys.argv[1:3] == ["-P", "-m"] and sys.argv[3:] and sys.argv[3].startswith("solvers."):
    del sys.argv[:3]
    runpy.run_module(sys.argv[0], run_name="__main__")
else:
    from app.cli.main import main

    main()
