"""The method of the paper as numerics, for any drive."""
