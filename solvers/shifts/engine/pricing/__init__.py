"""The pricing problem: a resource-constrained shortest path through one person's days.

offers -> completions -> labelling, steered by subproblem, in a thread's workspace
"""
