"""The grid on the screen."""
