"""An upper bound: the tasks' prices, plus each window's best shift at gain less price.

That drops `once`, `mandatory` and `rest`, and holds for any prices that are at least 0 on optional
tasks. A shift is a few **stretches** of work between the parts of its break.
"""
