"""What the methods share for instances with flexible tasks, travel, precedence or limits."""
