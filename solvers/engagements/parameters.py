"""The numbers that steer the methods."""

from solvers.core.method import Parameter

WARMTH = Parameter(
    "warmth", "The first heat, over the usual one.", 1, (0.5, 1, 1.5, 2.5), 0.01, 100
)
COLDEST = Parameter(
    "coldest", "The last heat, in typical days' gains.", 0.005, (0.002, 0.005, 0.01, 0.02), 1e-5, 1
)
AUTO = (WARMTH, COLDEST)

EXTRA_MUTATIONS = Parameter(
    "extra_mutations", "The mean number beyond one in a step.", 1, (0, 0.5, 1, 2), 0, 5
)
BLOCK_DAYS = Parameter("block_days", "The mean length of a range.", 10, (2.5, 5, 7.5, 10), 0.5, 10)
EVOLUTIONARY = (EXTRA_MUTATIONS, BLOCK_DAYS)
