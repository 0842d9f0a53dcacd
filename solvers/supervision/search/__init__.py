"""What the methods share: the problem as arrays, a roster that changes in place, and the best."""
