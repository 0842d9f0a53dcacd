"""Annealing by ejection, guided by the prices of the bound."""
