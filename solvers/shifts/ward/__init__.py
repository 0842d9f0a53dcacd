"""The search for instances whose rules span the whole period: column generation, and diving.

A **line** is one employee's choice for every day. A **row** is a total that lines add to and that
has a cost, such as a slot's cover. Each employee holds a mix of lines, and rows have prices.
"""
