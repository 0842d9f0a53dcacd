"""Naming rows that cannot hold together: a minimal unsatisfiable subset of the musts.

    musts       every must as sums, each with its row; relaxing or restricting them to a scope
    deciding    whether some sums can hold: by propagation, by counting, or by CP-SAT
    search      finding a scope that is infeasible, and shrinking its rows by deletion
    leave       the same verdict where the unlisted absences no longer lower what is due
    measuring   the days, and how far short they fall
    process     all of that in one process, which Stop can end at once
    finding     the entry point, with `wording` for its sentences

A relaxation that is infeasible proves the conflict. For each listed row, a roster of all people
and days that keeps all the other listed rows proves that the row cannot be left out.
"""
