"""Step 3. One module for each notation. It recognises its own text, and accounts for every token or refuses.

A notation that announces itself on its first line has `OPENING`, which matches there, and `read`, which moves a cursor
past one value and returns it as nested lists of cells. One that looks like a plain table at first has `parts` in place
of `read`, which returns nothing and stays if the lines turn out not to be its own.
"""
