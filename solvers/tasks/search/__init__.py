"""What the methods share for any instance. The price-guided search, for plain ones, is apart."""
