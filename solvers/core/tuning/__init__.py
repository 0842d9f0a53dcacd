"""Taguchi experiments on the parameters of any method."""
