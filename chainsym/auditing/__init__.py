"""A paper as a whole: its declaration, its discovery and its audit."""
