"""Nurmi and Kyngäs's metaheuristic. `method` chains the phases, and each is a method too."""
