"""A plan as documents to hand out."""
