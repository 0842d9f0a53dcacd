"""Weeks that answer prices, with a pull toward the shortfall that grows stronger."""
