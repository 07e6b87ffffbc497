"""The checker of a plan by orbits. With the planner it shares only the fields' arithmetic and the family itself.

The planner hands over each *split* that it makes: some cells, the coordinates that are fixed next, maps that keep each
cell, and one value of those coordinates for each orbit. The checker tests the maps and finds the orbits anew. Then the
split is a true equation between tallies:

    weight · [cell]  =  Σ over the orbits of  weight · (length of the orbit) · [smaller cell].

A `Ledger` starts with the whole family. Each split takes its left side out and puts its right side in. At the end the
stored cells are taken out. If nothing is left, their weighted tally is exactly that of the family.

For example, take the 4 diagonal 2×2 matrices over GF(2), and fix both coordinates. Exchanging the two indices keeps
the family and has three orbits. So [family] = [0, 0] + 2·[1, 0] + [1, 1].
"""
