"""Create shifts and roster them against demand."""
