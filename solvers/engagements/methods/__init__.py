"""One module or package a method."""
