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

EMPLOYEES = Parameter(
    "employees", "How many are solved exactly at a time.", 40, (10, 20, 40, 60), 2, 10_000
)

RUINED_SHIFTS = Parameter(
    "ruined_shifts", "The most that lose tasks in a round.", 10, (4, 10, 20, 30), 1, 1000
)
STRING_LENGTH = Parameter(
    "string_length", "The most tasks that one shift loses.", 10, (2, 4, 10, 20), 1, 1000
)
SKIP_CHANCE = Parameter(
    "skip_chance", "That a spot is passed over.", 0.01, (0, 0.01, 0.03, 0.1), 0, 0.9
)
REVERT_CHANCE = Parameter(
    "revert_chance",
    "That a round which ends worse is undone.",
    0.9999,
    (0.99, 0.999, 0.9999, 1),
    0,
    1,
)
RUIN = (RUINED_SHIFTS, STRING_LENGTH, SKIP_CHANCE, REVERT_CHANCE)

POPULATION = Parameter("population", "How many rosters evolve.", 4, (2, 4, 8, 16), 1, 256)
CHAIN_LENGTH = Parameter(
    "chain_length", "The most moves in an ejection chain.", 10, (3, 6, 10, 20), 1, 1000
)
FIRST_HEAT = Parameter(
    "first_heat",
    "The annealing's first temperature, in shifts.",
    0.01,
    (0.002, 0.01, 0.05, 0.15),
    0,
    100,
)
PEAST = (POPULATION, CHAIN_LENGTH, FIRST_HEAT)

RUIN_SHARE = Parameter(
    "ruin_share",
    "The share of the budget for the first two phases.",
    0.25,
    (0.1, 0.25, 0.5, 0.75),
    0.01,
    0.99,
)
THREE_PHASE = (RUIN_SHARE, *RUIN, *PEAST)
