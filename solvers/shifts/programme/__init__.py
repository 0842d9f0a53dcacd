"""The primitives as an integer programme, for CP-SAT. Nothing here imports Numba.

sums          patterns, counters and rows in one form: limits on a sum over person-days
options       what each person may do on each day, and its own cost
formulation   a binary column for each option, and the sums as linear rows
objective     demand, fairness, and costs as whole numbers
solving       the entry point
"""
