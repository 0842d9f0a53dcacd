"""Starting another of Shiftwright's modules as a process."""

import os
import subprocess
import sys
from pathlib import Path


def start_module(name: str, streams: int, *arguments: str) -> subprocess.Popen[bytes]:
    """`streams` is what becomes of its standard input and output."""
    # -P keeps a folder in the working directory from standing in for one of our packages.
    command = [sys.executable, "-P", "-m", name, *arguments]
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    return subprocess.Popen(command, env=environment, stdin=streams, stdout=streams)
