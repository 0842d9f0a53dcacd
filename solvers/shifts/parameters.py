"""The numbers that steer the methods."""

from solvers.core.method import Parameter

BOUND_SHARE = Parameter(
    "bound_share", "The share of the budget for the bound.", 0.2, (0.1, 0.2, 0.3, 0.45), 0.01, 0.9
)
FIRST_PULL = Parameter(
    "first_pull",
    "How much a shortfall adds to a price, at first.",
    0.006,
    (0.003, 0.006, 0.012, 0.024),
    1e-4,
    10,
)
LAST_PULL = Parameter("last_pull", "The same, at the end.", 0.6, (0.25, 0.4, 0.6, 0.9), 1e-4, 10)
NOISE = Parameter(
    "noise", "Chance added to each shift's cost.", 0.009, (0.003, 0.009, 0.02, 0.05), 1e-4, 10
)
AUTO = (BOUND_SHARE, FIRST_PULL, LAST_PULL, NOISE)

COOLING_RATE = Parameter(
    "cooling_rate",
    "The share of the heat lost in an iteration.",
    0.29,
    (0.09, 0.19, 0.29, 0.59),
    0.001,
    0.99,
)
SELECTION_RATE = Parameter(
    "selection_rate", "How readily unfit shifts are removed.", 1, (0, 0.33, 0.66, 1), 0, 2
)
MUTATION_RATE = Parameter(
    "mutation_rate", "The most that chance removes, in percent.", 1, (0, 0.33, 0.66, 1), 0, 100
)
RUIN_RECREATE = (COOLING_RATE, SELECTION_RATE, MUTATION_RATE)
