"""The rota of a `shifts` project as a planner keeps it: people by days, and rules in words."""
