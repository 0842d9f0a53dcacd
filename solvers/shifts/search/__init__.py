"""What the methods share.

Demand and the counts of rules are all that tie people together. Given prices for those, an
employee's best week is found alone, by `week.cheapest_week`. Rules on one person belong there.
"""
