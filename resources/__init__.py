"""Icons and sample instances."""
