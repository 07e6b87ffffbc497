"""The measure of an ordinary census: a matrix's invariant factors, or their degrees, or its centralizer's dimension."""
