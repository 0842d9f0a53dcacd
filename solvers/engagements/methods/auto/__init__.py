"""Prices first, then annealing that they guide."""
