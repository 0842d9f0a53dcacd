"""`alns-plus`: tasks that follow each other go in together, and at times out together."""

from functools import partial

from solvers.supervision.methods.alns import method

solve = partial(method.solve, with_successors=True)
warm_up = method.warm_up
