"""Every rule of a rota as a sentence with blanks."""
