"""What the compiled methods share: the instance as arrays, and bookings that can be tried out."""
