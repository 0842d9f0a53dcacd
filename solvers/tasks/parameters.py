"""The numbers that steer the methods."""

from solvers.core.method import Parameter

FIRST_STEP = Parameter(
    "first_step",
    "How far prices move in a round's first sweeps.",
    0.05,
    (0.02, 0.035, 0.05, 0.1),
    1e-5,
    1,
)
LAST_STEP = Parameter(
    "last_step", "The least that this falls to.", 0.002, (0.0005, 0.002, 0.005, 0.01), 1e-5, 1
)
AUTO = (FIRST_STEP, LAST_STEP)
