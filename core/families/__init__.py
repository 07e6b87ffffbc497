"""Affine families of matrices, and the orders in which a census visits them."""
