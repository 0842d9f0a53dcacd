"""The period that follows a plan: what carries over, what repeats, and what the plan leaves."""
