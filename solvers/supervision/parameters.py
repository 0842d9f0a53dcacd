"""The numbers that steer the methods."""

from solvers.core.method import Parameter

BOUND_SHARE = Parameter(
    "bound_share", "The share of the budget for the bound.", 0.35, (0.1, 0.2, 0.35, 0.5), 0.01, 0.9
)
HOTTEST = Parameter(
    "hottest", "The first heat, in typical gains.", 0.5, (0.2, 0.35, 0.5, 0.75), 1e-4, 100
)
COLDEST = Parameter("coldest", "The last heat.", 0.05, (0.02, 0.035, 0.05, 0.1), 1e-4, 100)
AUTO = (BOUND_SHARE, HOTTEST, COLDEST)

WORSE_ACCEPTED = Parameter(
    "worse_accepted", "How much worse a roster may be, in percent.", 0.5, (0, 0.1, 0.5, 1), 0, 100
)
REACTION = Parameter(
    "reaction", "How far a segment moves the weights.", 0.1, (0, 0.1, 0.3, 0.6), 0, 1
)
WORSE_REWARD = Parameter(
    "worse_reward", "The reward for a worse roster that is accepted.", 8, (0, 8), 0, 100
)
ALNS = (WORSE_ACCEPTED, REACTION, WORSE_REWARD)
