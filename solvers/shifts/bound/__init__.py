"""A lower bound: each employee's cheapest weeks at prices on demand, rules' counts and weekdays.

It holds at any prices between minus the cost of surplus and that of a shortfall. It leaves out only
the rest between one week and the next.
"""
