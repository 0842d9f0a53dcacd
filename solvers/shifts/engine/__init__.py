"""Column generation over the primitives, with dives and a large neighbourhood search.

A column is one person's choice for every day. The restricted master weighs each person's columns
against the rows, and its duals price new columns: a shortest path through the automaton of the
person's patterns, with their counters as resources. The scheme follows Burke and Curtois (2014)
and Legrain, Omer and Rosat (2020). It departs from them in two ways: the master is solved by an
augmented Lagrangian and not by the simplex method, and nothing branches.

    automata, problem   the primitives laid out as the arrays of `model`
    pricing             one person's cheapest column
    master              columns, duals and the bound
    search              rosters
"""
