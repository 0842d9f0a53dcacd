"""What can be put into the cells of a rota, and what that changes. Nothing here imports Qt."""
