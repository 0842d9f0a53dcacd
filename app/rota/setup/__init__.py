"""The five steps from nothing to a rota."""
