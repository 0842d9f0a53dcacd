"""What every kind is built from."""
