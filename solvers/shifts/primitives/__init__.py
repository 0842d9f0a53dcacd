"""Every rule of `shifts`, compiled to four primitives. Searches read these, and no table.

Each person takes one shape of shift a day, or the day off, and serves one skill in it.

    ChoiceCost   a cost on one person's shape on one day
    Pattern      a cost on one person's shapes on days in a row
    Counter      limits on a weighted sum of one person's shapes
    Row          limits on a weighted count of several people's shapes; `Demand` is rows by the slot

A cost of MUST makes a hard constraint. Each primitive names the row of the table that it is from.
"""
