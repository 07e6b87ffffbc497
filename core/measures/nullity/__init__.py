"""Measures that are the dimension of the solutions X of a linear equation in A and X, found by elimination."""
