"""From starting the process to a window, and to each sample's first plan: first run, and second."""

import os
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

from resources import SAMPLES


def as_the_user(began, sample):
    import app.cli.main  # noqa: F401  The command's own start-up counts.
    from tests.benchmarks.session import session

    with session() as user:
        print(f"window {time.time() - began:.2f} s", end=", ")
        user.window.files.open_sample(sample)
        user.wait(lambda: user.workspace)
        user.press_button("solve")
        user.wait(lambda: user.shown.score.feasible and not user.document.view.is_blank)
        print(f"valid plan {time.time() - began:.2f} s")


def main():
    for place, sample in enumerate(SAMPLES):
        with TemporaryDirectory() as cache:
            for run in ("first", "second"):
                print(f"{sample.title}, {run} run: ", end="", flush=True)
                command = [sys.executable, "-m", __spec__.name, str(time.time()), str(place)]
                subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        as_the_user(float(sys.argv[1]), SAMPLES[int(sys.argv[2])])
    else:
        main()
